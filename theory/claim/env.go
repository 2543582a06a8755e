package claim

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
)

// Env is what a claim makes its runs with. After an error, such as an invalid setup or a
// cancellation, [Watch] makes no more of them, and [Verify] returns that error.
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
	// A seed of 48 bits survives any JSON reader.
	return Scenario{Name: name, Setup: s, Seed: binary.BigEndian.Uint64(sum[:]) >> 16}
}

// ID returns that of the claim being checked. Figures are named after it.
func (e *Env) ID() string { return e.claim }

// Effort returns the factor by which the standard amount of work is multiplied.
func (e *Env) Effort() float64 { return e.options.Effort }

// Alpha returns the false-alarm rate that each test may have, if the claim makes the given number.
func (e *Env) Alpha(tests int) float64 { return e.alpha / float64(tests) }

// Batch describes the runs of a scenario as they are really made: with any tampering applied,
// without jumps, and as many as the effort makes of the given number.
func (e *Env) Batch(s Scenario, runs int) montecarlo.Batch {
	setup := s.Setup
	setup.Skip = algo.NoSkip
	if e.options.Tamper != nil {
		setup = e.options.Tamper(setup)
	}
	return montecarlo.Batch{
		Setup:   setup,
		Seed:    s.Seed,
		Workers: e.options.Workers,
		Runs:    int(math.Ceil(float64(runs) * e.options.Effort)),
	}
}

// Watch makes the runs of [Env.Batch], each with an observer of its own. See
// [montecarlo.Watch]; the observers are given the constants of the setup as declared.
func Watch[O montecarlo.Observer](
	e *Env, s Scenario, runs int, observer func(Constants) O, collect func(run int, o O, r algo.Result),
) {
	e.err = cmp.Or(e.err, s.Setup.Validate())
	if e.err != nil {
		return
	}
	c := ConstantsOf(s.Setup)
	observe := func() O { return observer(c) }
	e.err = montecarlo.Watch(e.ctx, e.Batch(s, runs), observe, func(run int, o O, r algo.Result) {
		e.count(r)
		collect(run, o, r)
	})
}

// Summarize is [Watch] for a summary. After an error the summary is empty.
func (e *Env) Summarize(s Scenario, runs int, o montecarlo.Options) *montecarlo.Summary {
	each := o.Each
	o.Each = func(run int, r algo.Result) {
		e.count(r)
		if each != nil {
			each(run, r)
		}
	}
	summary, err := montecarlo.Summarize(e.ctx, e.Batch(s, runs), o)
	e.err = cmp.Or(e.err, err)
	return summary
}

// Do is for runs that neither [Watch] nor [Env.Summarize] can make. The work returns how many
// runs and iterations it made. If it fails, Do returns false and the claim cannot pass.
func (e *Env) Do(work func(ctx context.Context) (runs, iterations int64, err error)) bool {
	runs, iterations, err := work(e.ctx)
	e.runs += runs
	e.iterations += iterations
	e.err = cmp.Or(e.err, e.ctx.Err())
	e.failure = cmp.Or(e.failure, err)
	return err == nil
}

func (e *Env) count(r algo.Result) {
	e.runs++
	e.iterations += r.Iterations
	e.failure = cmp.Or(e.failure, r.Err)
}

// complete adds the count of the work to a finding. Nothing passes on no cases, or on runs that broke down.
func (e *Env) complete(f Finding) Finding {
	f.Runs = e.runs
	f.Iterations = e.iterations
	switch {
	case f.Verdict == Violated:
	case e.failure != nil:
		f.Verdict = Inconclusive
		f.Reason = "a run ended in an error: " + e.failure.Error()
	case f.Verdict == "" || f.Checked == 0:
		f.Verdict = Inconclusive
		f.Reason = cmp.Or(f.Reason, "no case met the hypothesis")
	}
	return f
}
