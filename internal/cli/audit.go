package cli

import (
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study/audit"
)

func auditCommand() command {
	return command{
		use:   "audit [FILE.toml]",
		short: "Measure how often a model is fully linear or fully quadratic",
		long: plain.Wrap("Audit each model of real runs against Definition 3.1 or, with --algorithm 5.1, Definition "+
			"5.1. "+
			audit.Meaning, 95),
		example: "  trustwalk audit --problem pendulums --dim 5 --model interpolation --out audited\n" +
			"  trustwalk audit --recovery --dim 10 --runs 5",
		flags: func(f *flags) {
			f.addSpec(audit.DefaultSpec(), audit.Takes)
			f.add("kappa-eg", kindNumber, "", "κ_eg, for the gradient (default: 2κ_Lg, or 4κ_Lh at second order; at "+
				"least 1)")
			f.add("kappa-ef", kindNumber, "", "κ_ef, for the value (default: κ_eg)")
			f.add("kappa-eh", kindNumber, "", "κ_eh, for the Hessian (default: κ_eg)")
			f.add("runs", kindCount, "20", "runs, or trials of --recovery")
			f.add("recovery", kindSwitch, "", "instead, show how many points recover a tridiagonal Hessian, at n = "+
				"10 and 20 or --dim")
			f.addSeed()
			f.addWorkers()
			f.addOutput("")
		},
		plan: planAudit,
	}
}

func planAudit(c *call) (func() error, error) {
	request := audit.Request{
		Spec:    c.spec(),
		Runs:    int(c.count("runs", 1, 1_000_000)),
		Kappas:  model.Accuracy{Eg: c.positive("kappa-eg"), Ef: c.positive("kappa-ef"), Eh: c.positive("kappa-eh")},
		Seed:    c.seed(),
		Options: c.options(),
	}
	if !c.on("recovery") {
		return func() error { return publishRun(c, audit.Run, request) }, c.accept(request.Validate)
	}
	others := parameterNames(func(p experiment.Parameter) bool { return p.Name != "dim" })
	c.refuse("--recovery has problems and models of its own", others...)
	recovery := audit.RecoveryRequest{Trials: request.Runs, Seed: request.Seed, Options: request.Options}
	if c.given("dim") {
		recovery.Dims = []int{int(c.count("dim", 3, experiment.MaxQuadraticDim))}
	}
	return func() error { return publishRun(c, audit.RunRecovery, recovery) }, c.claimFolder()
}
