package cli

import (
	"cmp"
	"io"
	"math"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study/run"
)

func runCommand() command {
	return command{
		use:   "run [FILE.toml]",
		short: "Make one run, with its trace and figures",
		long:  "Make one run. With the flags and seed of a sweep's cell, --run I replays run I of that cell.",
		example: "  trustwalk run --problem rosenbrock --model taylor --solver exact --p 0.6 --out one-run\n" +
			"  trustwalk run --p 0.5 --seed 1 --run 17 --trace trace.csv\n" +
			"  trustwalk run --problem hill --iterations 500 --check lemma-3.1",
		flags: func(f *flags) {
			f.addSpec(experiment.Default(), everything)
			f.addSeed()
			f.add("run", kindCount, "0", "the number of the run, from 0")
			f.add("check", kindName, "", "claims about steps and paths to check on this run", claimIDs()...)
			f.addStatement()
			f.add("sabotage", kindName, "", "break the method on purpose", sabotageNames()...)
			f.add("aims", kindPoint, "", "in two variables, the directions of the first bad models, in degrees from "+
				"the x axis; then --bad takes over")
			f.add("trace", kindPath, "", "write one row of CSV for each iteration to this file, or - for standard "+
				"output").local = true
			f.addWorkers()
			f.cmd.Flags().Lookup("workers").Hidden = true // accepted, so that a sweep's flags can be pasted
			f.addOutput("")
		},
		plan: planRun,
	}
}

func planRun(c *call) (func() error, error) {
	request := run.Request{
		Seed:      c.seed(),
		Run:       int(c.count("run", 0, math.MaxInt)),
		Spec:      c.spec(),
		Statement: c.statement(),
		Sabotage:  c.name("sabotage"),
		Aims:      read(c.flags, "aims", input.Point),
	}
	c.workers() // One run has no use for them, but the value must be valid.
	if c.tracesToStdout() {
		c.refuse("it would share standard output with --trace", "json")
	}
	request.Claims = c.claims("check")
	if c.err != nil {
		return nil, c.err
	}
	prepared, err := request.Prepare()
	if err != nil {
		return nil, err
	}
	return func() error { return makeRun(c, prepared) }, c.claimFolder()
}

func makeRun(c *call, prepared *run.Prepared) error {
	keep := run.Recording{Figures: c.path("out") != ""}
	var result *run.Result
	err := c.withTrace(func(trace io.Writer) (err error) {
		keep.Trace = trace
		result, err = prepared.Run(c.ctx, keep)
		return err
	})
	if err != nil {
		return err
	}
	return cmp.Or(c.publish(result), result.Err())
}
