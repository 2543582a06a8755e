package theory

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

// Env is what a claim makes its runs with. After an error, such as an invalid setup or a
// cancellation, it makes no more of them, and [Verify] returns that error.
type Env struct {
	ctx     context.Context
	options Options
	claim   string
	alpha   float64

	scenarios        int
	runs, iterations int64
	failure          error // of the first run that ended in an error
	err              error
}

// Scenario is a setup on which a claim is checked.
type Scenario struct {
	Name  string
	Setup algo.Setup
	// Flags describes the setup to the run command, if it is made of named parts.
	Flags []string
	// Seed is different for each scenario, so that their runs are independent.
	Seed uint64
}

// Scenario gives a setup its name and its seed.
func (e *Env) Scenario(name string, s algo.Setup) Scenario {
	e.scenarios++
	sum := sha256.Sum256(fmt.Appendf(nil, "%d %s %d", e.options.Seed, e.claim, e.scenarios))
	// 48 bits survive any JSON reader.
	return Scenario{Name: name, Setup: s, Seed: binary.BigEndian.Uint64(sum[:]) >> 16}
}

// flags returns the scenario that the run command would build from these flags.
func (e *Env) flags(flags ...string) Scenario {
	spec, err := experiment.Parse(strings.Fields(strings.Join(flags, " "))...)
	setup, errSetup := spec.Setup()
	if err = cmp.Or(err, errSetup); err != nil {
		panic(fmt.Sprintf("theory: built-in scenario %q: %v", flags, err))
	}
	s := e.Scenario(cmp.Or(strings.Join(spec.Flags(), " "), "(the defaults)"), setup)
	s.Flags = append([]string{}, spec.Flags()...)
	return s
}

func atP(p float64) string { return fmt.Sprint("--p ", p) }

// Alpha returns the false-alarm rate that each test may have, if the claim makes the given number.
func (e *Env) Alpha(tests int) float64 { return e.alpha / float64(tests) }

func (e *Env) tampered(s algo.Setup) algo.Setup {
	s.Skip = algo.NoSkip // a claim is checked on iterations that were really made
	if e.options.Tamper == nil {
		return s
	}
	return e.options.Tamper(s)
}

func (e *Env) batch(s Scenario, runs int) montecarlo.Batch {
	return montecarlo.Batch{
		Setup: e.tampered(s.Setup), Seed: s.Seed, Workers: e.options.Workers,
		Runs: int(math.Ceil(float64(runs) * e.options.Effort)),
	}
}

func (e *Env) count(_ int, r algo.Result) {
	e.runs, e.iterations, e.failure = e.runs+1, e.iterations+r.Iterations, cmp.Or(e.failure, r.Err)
}

// Watch makes runs of a scenario, as many as the effort makes of the given number. See
// [montecarlo.Watch]; the observers are given the constants of the setup as declared.
func Watch[O montecarlo.Observer](e *Env, s Scenario, runs int, observer func(Constants) O, collect func(run int, o O, r algo.Result)) {
	if e.err = cmp.Or(e.err, s.Setup.Validate()); e.err != nil {
		return
	}
	c := ConstantsOf(s.Setup)
	e.err = montecarlo.Watch(e.ctx, e.batch(s, runs), func() O { return observer(c) }, func(run int, o O, r algo.Result) {
		e.count(run, r)
		collect(run, o, r)
	})
}

// summarize is [Watch] for a summary. After an error the summary is empty.
func (e *Env) summarize(s Scenario, runs int, o montecarlo.Options) *montecarlo.Summary {
	each := o.Each
	o.Each = func(run int, r algo.Result) {
		if e.count(run, r); each != nil {
			each(run, r)
		}
	}
	summary, err := montecarlo.Summarize(e.ctx, e.batch(s, runs), o)
	e.err = cmp.Or(e.err, err)
	return summary
}

// close completes a finding. Nothing passes on no cases, or on runs that broke down.
func (e *Env) close(f Finding) Finding {
	f.Runs, f.Iterations = e.runs, e.iterations
	switch {
	case f.Verdict == Violated:
	case e.failure != nil:
		f.Verdict, f.Reason = Inconclusive, "a run ended in an error: "+e.failure.Error()
	case f.Verdict == "" || f.Checked == 0:
		f.Verdict, f.Reason = Inconclusive, cmp.Or(f.Reason, "no case met the hypothesis")
	}
	return f
}
