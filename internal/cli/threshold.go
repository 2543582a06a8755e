package cli

import (
	"math"

	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study/threshold"
)

func thresholdCommand() command {
	return command{
		use:     "threshold [FILE.toml]",
		short:   "Estimate the critical p of a method and its models",
		long:    plain.Wrap(threshold.Meaning, 95),
		example: "  trustwalk threshold --gamma 2\n  trustwalk threshold --gamma-inc 4 --gamma-dec 1/2 --precision 0.02",
		flags: func(f *flags) {
			f.addSpec(experiment.Default(), threshold.Takes)
			for _, name := range threshold.Ignored() {
				f.cmd.Flags().Lookup(name).Hidden = true
			}
			f.add("precision", kindNumber, "0.01", "the width of the interval wanted")
			f.add("alpha", kindNumber, "0.001", "the chance that the interval misses")
			f.add("budget", kindCount, "1e9", "the most iterations to spend")
			f.addSeed()
			f.addWorkers()
			f.addOutput("")
		},
		plan: planThreshold,
	}
}

func planThreshold(c *call) (func() error, error) {
	request := threshold.Request{
		Spec:      c.spec(),
		Seed:      c.seed(),
		Precision: c.fraction("precision"),
		Alpha:     c.fraction("alpha"),
		Budget:    c.count("budget", 1, math.MaxInt64),
		Options:   c.options(),
	}
	return func() error {
		for _, name := range threshold.Ignored() {
			if c.given(name) {
				c.warn("--" + name + " has no effect on the threshold")
			}
		}
		return publishRun(c, threshold.Run, request)
	}, c.accept(request.Validate)
}
