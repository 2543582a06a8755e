package cli

import (
	"cmp"
	"errors"
	"runtime"

	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study/verify"
)

func verifyCommand() command {
	return command{
		use:   "verify [FILE.toml]",
		short: "Check the theory, claim by claim, on thousands of runs",
		long: "Check each claim on runs of the real algorithm, print a table of verdicts and write a report.\n\n" +
			"With any flag of an experiment, from --problem on, say which of the paper's assumptions that\n" +
			"experiment meets, and check the lemmas and the convergence theorems on it in place of the built-in ones.",
		example: "  trustwalk verify --preset quick\n  trustwalk verify --claims lemma-3.1,theorem-4.2 --seed 7\n" +
			"  trustwalk verify --claims lemma-3.2 --problem hill --dim 5 --noise 2 --iterations 200",
		flags: func(f *flags) {
			f.add("claims", kindName, "", "the claims to check, separated by commas (default: all)", claimIDs()...)
			f.addPreset()
			f.addSeed()
			f.add("alpha", kindNumber, "0.001", "the chance that any true claim is reported as violated")
			f.add("sabotage", kindName, "", "break the method on purpose; all prints which claims catch which",
				append(sabotageNames(), "all")...)
			f.addWorkers()
			f.addOutput("trustwalk-report")
			f.add("no-report", kindSwitch, "", "write no folder").local = true
			f.addSpec(experiment.Default(), verify.Takes)
		},
		plan: planVerify,
	}
}

func planVerify(c *call) (func() error, error) {
	request := verify.Request{
		Claims:   c.claims("claims"),
		Own:      ownClaims,
		Seed:     c.seed(),
		Preset:   c.preset(),
		Alpha:    c.fraction("alpha"),
		Options:  c.options(),
		Sabotage: c.name("sabotage"),
		Flags:    c.recipe().Flags("claims"),
	}
	if request.Sabotage == "all" {
		c.refuse("the matrix of all sabotages is only printed", "out")
		return func() error { return printMatrix(c, request) }, nil
	}
	c.obeyNoReport()
	if c.hasSpec() {
		request.Spec = new(c.spec())
		request.Flags = c.recipe().Flags("claims") // A program has been located by now.
	}
	request.Partial = func(r *verify.Result) {
		c.watch.offer(func() []byte {
			output, _ := render(c, headed(c.cmd.Name(), r), r.Text(c.width())) // There is nobody to tell of an error.
			return output
		})
	}
	return func() error {
		// Claims run side by side, each with its own workers; this keeps them to that many cores.
		before := runtime.GOMAXPROCS(min(request.Workers, runtime.GOMAXPROCS(0)))
		defer runtime.GOMAXPROCS(before)
		result, err := verify.Run(c.ctx, request)
		if err != nil && result != nil {
			// After an interruption the finished claims are shown, but they replace no earlier report.
			return cmp.Or(err, show(c, headed(c.cmd.Name(), result), result.Text(c.width())))
		}
		if err != nil {
			return err
		}
		return cmp.Or(c.publish(result), result.Err())
	}, c.accept(request.Validate)
}

// obeyNoReport takes away the default folder if --no-report is given.
func (c *call) obeyNoReport() {
	if c.on("no-report") {
		c.refuse("it contradicts --no-report", "out")
		c.get("out").text = ""
	}
}

// printMatrix prints, as a Markdown table, the claims that each sabotage violates.
func printMatrix(c *call, request verify.Request) error {
	matrix, err := verify.RunMatrix(c.ctx, request)
	if err != nil {
		return err
	}
	return errors.Join(show(c, headed(c.cmd.Name(), matrix), plain.Markdown(matrix.Table())), matrix.Err())
}
