package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/mattn/go-shellwords"

	"github.com/trustwalk/trustwalk/algo/problem/external"
	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study/minimize"
)

func minimizeCommand() command {
	return command{
		use:   "minimize [FILE.toml]",
		short: "Minimize a formula or a program, without derivatives",
		long: "Minimize from values of f alone. However the search ends, the best point is reported. The status is\n" +
			"  converged            if the trust region shrank to nothing, and short steps along each axis then\n" +
			"                       found no lower value; that is no proof of a minimizer;\n" +
			"  precision-exhausted  if those steps met only rounding, or points where f is undefined;\n" +
			"  censored             if the budget came first.\n\n" +
			"A --command is started once, without a shell. It reads one point a line, with spaces between the\n" +
			"numbers, and writes and flushes one value a line.",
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

func parseDuration(text string) (time.Duration, error) {
	d, err := time.ParseDuration(input.Trim(text))
	if seconds, errNumber := input.Number(text); errNumber == nil {
		d, err = time.Duration(min(seconds, 1e9)*float64(time.Second)), nil
	}
	if err != nil || d <= 0 {
		return 0, fmt.Errorf("%q is not a positive time such as 30s or 5m", text)
	}
	return d, nil
}

func parseCommand(text string) ([]string, error) {
	if exists(text) { // a path may have spaces or backslashes
		return []string{text}, nil
	}
	parser := shellwords.NewParser()
	argv, err := parser.Parse(text)
	if err == nil && (parser.Position >= 0 || len(argv) == 0) {
		err = errors.New("it must be one program with its arguments; there is no shell, so put pipes and " +
			"redirections in a script")
	}
	return argv, err
}

func planMinimize(c *call) (func() error, error) {
	spec := c.spec()
	argv := read(c.flags, "command", parseCommand)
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
	setup, err := spec.Setup()
	request.Function = setup.Problem
	request.X0 = setup.X0
	err = cmp.Or(err, request.Validate())
	if err != nil {
		return nil, err
	}
	if argv != nil {
		c.watch.allowProgram()
		program, err := external.Start(c.ctx, argv, len(setup.X0), limit)
		if err != nil {
			return nil, err
		}
		request.Function = program
		c.closers = append(c.closers, program)
	}
	return func() error {
		result, err := minimize.Run(c.ctx, request)
		return cmp.Or(c.publish(result), err)
	}, c.claimFolder()
}
