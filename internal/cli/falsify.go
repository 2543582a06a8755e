package cli

import (
	"cmp"
	"errors"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study/falsify"
	hunt "github.com/trustwalk/trustwalk/theory/falsify"
)

func falsifyCommand() command {
	return command{
		use:   "falsify [FILE.toml]",
		short: "Hunt for a counterexample to a claim of your own",
		long: "Test the claim that --then is true at every step at which --when is, and hunt for a counterexample.\n" +
			"Flags that are given are fixed. The problem, its dimension, the start, the parameters, the coin, the\n" +
			"models and the adversary are searched, so the defaults below hold only for the rest.\n\n" +
			"A claim is written as a formula, with <, <=, ==, !=, and, or, not and if(c, a, b). It sees\n" +
			"  the step:       k, good, walk, delta, g, h, tau_model, step, predicted, rho, accepted, mu\n" +
			"  the truth:      f, grad, tau, and f_next, grad_next, tau_next, delta_next, mu_next\n" +
			"  the parameters: gamma, eta1, eta2, delta0, delta_max, p, n\n" +
			"  the constants:  kappa_ef, kappa_eg, kappa_eh, kappa_bhm, kappa_lg, kappa_lh, f_low\n" +
			"  the path:       sum(e), least(e) and greatest(e), up to and with this step\n" +
			"docs/extending.md has the whole list.",
		example: "  trustwalk falsify --when 'delta_next > delta' --then 'f - f_next >= 0.01*delta^2'\n" +
			"  trustwalk falsify --when 'good and delta <= g/kappa_lg' --then accepted --model linear --noise 0\n" +
			"  trustwalk falsify --claims lemma-3.1 --next-radius 'if(rho >= eta1, 2*delta, delta/2)'",
		flags: func(f *flags) {
			f.addStatement()
			f.add("claims", kindName, "", "a built-in claim about steps or paths, in place of your own", claimIDs()...)
			f.addPreset()
			f.addSeed()
			f.addWorkers()
			f.addOutput("trustwalk-falsify")
			f.add("no-report", kindSwitch, "", "write no folder").local = true
			f.addSpec(experiment.Default(), falsify.Takes)
		},
		plan: planFalsify,
	}
}

func (fs *flags) addStatement() {
	fs.add("when", kindText, "", "the hypothesis of your own claim about each step (default: every step)")
	fs.add("then", kindText, "", "its conclusion, as 'f - f_next >= 0.01*delta^2'")
}

func (fs *flags) statement() hunt.Statement {
	return hunt.Statement{When: fs.text("when"), Then: fs.text("then")}
}

func planFalsify(c *call) (func() error, error) {
	request := falsify.Request{
		Statement: c.statement(),
		Spec:      c.spec(),
		Fixed:     parameterNames(func(p experiment.Parameter) bool { return c.given(p.Name) }),
		Seed:      c.seed(),
		Preset:    c.preset(),
		Options:   c.options(),
	}
	claims := c.claims("claims")
	if len(claims) > 1 {
		c.check("claims", errors.New("a hunt is for one claim at a time"))
	} else if len(claims) == 1 {
		request.Claim = &claims[0]
	}
	c.obeyNoReport()
	return func() error {
		result, err := falsify.Run(c.ctx, request)
		if err != nil {
			return err
		}
		return cmp.Or(c.publish(result), result.Err())
	}, c.accept(request.Validate)
}
