package cli

import (
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study/compare"
)

func compareCommand() command {
	return command{
		use:   "compare [FILE.toml]",
		short: "Set derivative-free methods side by side",
		long: "Compare the methods of the paper's Section 2 on Rosenbrock's function or on your own, repeat\n" +
			"the two experiments of its Section 6, and draw data and performance profiles on the 53 problems\n" +
			"of Moré and Wild.",
		example: "  trustwalk compare --study section-2 --runs 3",
		flags: func(f *flags) {
			f.add("study", kindName, "", "which part (default: all, or the first on a function of your own)",
				string(compare.Section2), string(compare.Section6), string(compare.MoreWild))
			f.add("runs", kindCount, "10", "seeds for each method")
			f.add("f-min", kindNumber, "0", "the least value of your own function")
			f.addSpec(experiment.Default(), compare.Takes)
			f.addSeed()
			f.addWorkers()
			f.addOutput("")
		},
		plan: planCompare,
	}
}

func planCompare(c *call) (func() error, error) {
	request := compare.Request{Runs: int(c.count("runs", 1, 1000))}
	if c.hasSpec() {
		request.Spec = new(c.spec())
		if !c.namesObjective() {
			request.Spec.Problem = compare.DefaultSpec().Problem
		}
	}
	request.Part = compare.Part(c.name("study"))
	request.Least = c.number("f-min")
	request.Seed = c.seed()
	request.Options = c.options()
	return func() error { return publishRun(c, compare.Run, request) }, c.accept(request.Validate)
}
