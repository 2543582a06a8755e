package cli

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/trustwalk/trustwalk/algo/problem/external"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study/minimize"
)

func minimizeCommand() command {
	return command{
		use:   "minimize [FILE.toml]",
		short: "Minimize a formula or a program, without derivatives",
		long: "Minimize from values of f alone. However the search ends, the best point is reported. The status is\n" +
			"  converged            if f rises in every direction that was measured, and a second search from\n" +
			"                       nearby came back; that is evidence of a local minimizer, and no proof;\n" +
			"  precision-exhausted  if nothing lower was found, but that test failed; the reason is given;\n" +
			"  censored             if the budget came first.\n\n" +
			"A --command is started once, without a shell. It reads one point a line, with spaces between the\n" +
			"numbers, and writes and flushes one value a line.\n\n" +
			"With --out, each value is saved in evaluations.csv as it comes. After any interruption, or with more\n" +
			"--evaluations, the same command goes on and pays for none of them again.",
		example: "  trustwalk minimize --objective \"100*(y-x^2)^2+(1-x)^2\" --x0 -1.2,1\n" +
			"  trustwalk minimize --problem more-wild-18 --evaluations 1000 --json",
		flags: func(f *flags) {
			f.addSpec(experiment.Default(), minimize.Takes)
			f.add("command", kindText, "", "a program with its arguments, in place of --problem; it needs --x0")
			f.add("timeout", kindText, "60s", "the time limit for each of its values, as 30s or 5m")
			f.add("evaluations", kindCount, "", "the budget of values of f (default: 100(n+1))")
			f.add("first-step", kindNumber, "", "the first radius (default: half the size of each coordinate of x0)")
			f.addSeed()
			f.addOutput("")
		},
		plan: planMinimize,
	}
}

func planMinimize(c *call) (func() error, error) {
	spec := c.spec()
	argv := c.program("command")
	limit := read(c.flags, "timeout", parseDuration)
	var request minimize.Request
	request.Search.Evaluations = c.count("evaluations", 1, math.MaxInt64)
	request.Search.Seed = c.seed()
	request.Search.Delta0 = c.positive("first-step")
	if argv != nil {
		c.refuse("--command is the objective already", "problem", "objective")
	}
	switch {
	case c.err != nil:
		return nil, c.err
	case argv == nil && !c.namesObjective():
		return nil, errors.New("say what to minimize, with --objective, --command or --problem")
	case argv != nil && spec.X0 == nil:
		return nil, errors.New("--command needs --x0, which also gives the dimension")
	}
	resolved, setup, err := spec.Build()
	request.Function = setup.Problem
	request.X0 = setup.X0
	err = cmp.Or(err, request.Validate())
	if err != nil {
		return nil, err
	}
	if argv == nil {
		request.Spec = &resolved
	} else {
		request.Command = c.text("command")
		c.watch.allowProgram()
		program, err := external.Start(c.ctx, argv, len(setup.X0), limit)
		if err != nil {
			return nil, err
		}
		request.Function = program
		c.closers = append(c.closers, program)
	}
	err = c.claimFolder()
	if err == nil && c.path("out") != "" {
		err = c.keepValues(&request, spec, argv)
	}
	return func() error {
		advance := c.progress(-1, "values")
		request.Search.Observe = func([]float64, float64) { advance(1) }
		result, err := minimize.Run(c.ctx, request)
		c.ctx = context.WithoutCancel(c.ctx) // an interrupted search gets its report too
		return errors.Join(err, c.publish(result))
	}, err
}
