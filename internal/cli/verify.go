package cli

import (
	"fmt"
	"runtime"
	"slices"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/internal/report"
	"github.com/trustwalk/trustwalk/internal/sabotage"
	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
)

func verifyCommand() command {
	return command{
		use: "verify [FILE.toml]", short: "Check the theory, claim by claim, on thousands of runs",
		long: "Check each claim on runs of the real algorithm, print a table of verdicts and write a report.\n\n" +
			"With any flag of an experiment, from --problem on, check the claims about steps and paths on\nthat experiment in place of the built-in ones.",
		example: "  trustwalk verify --preset quick\n  trustwalk verify --claims lemma-3.1,theorem-4.2 --seed 7\n" +
			"  trustwalk verify --claims lemma-3.2 --problem hill --dim 5 --noise 2 --iterations 200",
		flags: func(f *flags) {
			f.add("claims", kindName, "", "the claims to check, separated by commas (default: all)", claimIDs()...)
			f.addPreset()
			f.addSeed()
			f.add("alpha", kindNumber, "0.001", "the chance that any true claim is reported as violated")
			f.add("sabotage", kindName, "", "break the method on purpose; all prints which claims catch which", append(sabotageNames(), "all")...)
			f.addWorkers()
			f.addOutput("trustwalk-report")
			f.add("no-report", kindSwitch, "", "write no folder").local = true
			f.addSpec(experiment.Default(), except("no-skip"))
		},
		plan: planVerify,
	}
}

func claimIDs() []string {
	var ids []string
	for _, c := range theory.Claims() {
		ids = append(ids, c.ID)
	}
	return ids
}

func sabotageNames() []string {
	var names []string
	for _, s := range sabotage.All() {
		names = append(names, s.Name)
	}
	return names
}

// sabotage returns the one that is asked for, or the zero value.
func (c *call) sabotage() sabotage.Sabotage { return sabotage.Named(c.name("sabotage")) }

// claims returns those that a flag names, in the order of the paper, or all if it is not given.
func (c *call) claims(name string) []theory.Claim {
	ids := read(c.flags, name, func(text string) ([]string, error) {
		if id := input.Key(text); slices.Contains(claimIDs(), id) {
			return []string{id}, nil
		}
		return input.Names("claim", text, claimIDs())
	})
	return slices.DeleteFunc(theory.Claims(), func(claim theory.Claim) bool { return ids != nil && !slices.Contains(ids, claim.ID) })
}

type verifyDocument struct {
	header
	Seed     uint64  `json:"seed"`
	Preset   string  `json:"preset"`
	Alpha    float64 `json:"alpha"`
	Sabotage string  `json:"sabotage,omitempty"`
	// Constants says where those of a user's own experiment came from.
	Constants string         `json:"constants,omitempty"`
	Claims    []claimOutcome `json:"claims"`
}

type claimOutcome struct {
	theory.Report
	// Command repeats the check, and Replay shows the violation if there is one.
	Command string `json:"command"`
	Replay  string `json:"replay,omitempty"`
}

func planVerify(c *call) (func() error, error) {
	claims := c.claims("claims")
	options := theory.Options{Seed: c.seed(), Effort: c.effort(), Alpha: c.fraction("alpha"), Workers: c.workers(), Tamper: c.sabotage().Apply}
	if c.name("sabotage") == "all" {
		c.refuse("the matrix of all sabotages is only printed", "out")
		return func() error { return sabotageMatrix(c, claims, options) }, nil
	}
	if c.on("no-report") {
		c.refuse("it contradicts --no-report", "out")
		c.get("out").text = ""
	}
	document := verifyDocument{header: headerOf("verify"), Seed: options.Seed, Preset: c.name("preset"), Alpha: options.Alpha, Sabotage: c.sabotage().Name}
	check := func() ([]theory.Report, error) { return theory.Verify(c.ctx, claims, options) }
	if c.hasSpec() {
		own, err := c.ownExperiment(claims)
		if err != nil {
			return nil, err
		}
		claims, document.Constants = own.claims, own.constants
		check = func() ([]theory.Report, error) { return own.verify(c, options) }
	}
	return func() error {
		// Claims run side by side, each with its own workers; this keeps them to that many cores.
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(min(options.Workers, runtime.GOMAXPROCS(0))))
		advance := c.progress(int64(len(claims)), "claims")
		options.Progress = func() { advance(1) }
		reports, err := check()
		if err != nil {
			return err
		}
		document.Claims = c.outcomes(reports, c.recipe())
		if err := publish(c, document, c.verdictText(document.Claims, document.Constants), func() report.Page { return verifyPage(document) }); err != nil {
			return err
		}
		return violations(document.Claims)
	}, c.claimFolder()
}

// outcomes adds the commands to the reports. The recipe is that of the verify command that gave them.
func (c *call) outcomes(reports []theory.Report, r recipe) []claimOutcome {
	others := slices.DeleteFunc(slices.Clone(r.settings), func(s setting) bool { return s.name == "claims" })
	outcomes := make([]claimOutcome, len(reports))
	for i, found := range reports {
		r.settings = append([]setting{{name: "claims", values: []string{found.ID}}}, others...)
		outcomes[i] = claimOutcome{Report: found, Command: r.command()}
		if v := found.Violation; v != nil {
			outcomes[i].Replay = trace.Replay(v.Flags, v.Seed, v.Run, "--check", found.ID)
			if name := c.sabotage().Name; name != "" {
				outcomes[i].Replay += " " + shell.Join("--sabotage", name)
			}
		} else if found.Verdict == theory.Violated {
			outcomes[i].Replay = outcomes[i].Command
		}
	}
	return outcomes
}

func violations(outcomes []claimOutcome) error {
	if i := slices.IndexFunc(outcomes, func(o claimOutcome) bool { return o.Verdict == theory.Violated }); i >= 0 {
		return fmt.Errorf("%w: %s", errViolated, outcomes[i].ID)
	}
	return nil
}
