package cli

import (
	"cmp"

	"github.com/trustwalk/trustwalk/study/conjecture"
)

func conjectureCommand() command {
	return command{
		use:   "conjecture [FILE.toml]",
		short: "Report on Conjecture 5.1: its proof, the three regimes of p, and a hunt for a counterexample",
		long: "Report on whether lim τ = 0 in Algorithm 5.1. Give this project's proof, test its hypotheses and steps\n" +
			"on real runs, show how τ behaves below p = ½, and hunt for late and frequent crossings of τ from ε to 2ε.\n" +
			"The proof is checked by Coq, not by this command: simulation proves no limit.\n\n" +
			"With any flag of an experiment, from --problem on, the evidence and the hunt are about that one.",
		example: "  trustwalk conjecture --preset quick --problem monkey --bad hide --iterations 100 --out study",
		flags: func(f *flags) {
			f.addPreset()
			f.addSeed()
			f.add("epsilon", kindNumber, "0.05", "ε: a crossing takes τ from ε or less to more than 2ε")
			f.addWorkers()
			f.addOutput("trustwalk-conjecture")
			f.addSpec(conjecture.DefaultSpec(), conjecture.Takes)
		},
		plan: planConjecture,
	}
}

func planConjecture(c *call) (func() error, error) {
	request := conjecture.Request{Seed: c.seed(), Epsilon: c.positive("epsilon"), Preset: c.preset()}
	if c.hasSpec() {
		request.Spec = new(c.spec())
	}
	if c.given("p") {
		request.Ps = []float64{request.Spec.P}
	}
	request.Options = c.options()
	return func() error {
		result, err := conjecture.Run(c.ctx, request)
		if err != nil {
			return err
		}
		return cmp.Or(c.publish(result), result.Err())
	}, c.accept(request.Validate)
}
