package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// cases counts the comparisons of one scenario, each of which is true or false.
type cases struct {
	checked, failed int64
	// first describes the first that failed.
	first string
}

// expect adds a case. describe is called only if it is the first to fail.
func (c *cases) expect(ok bool, describe func() string) {
	c.checked++
	if ok {
		return
	}
	c.failed++
	if c.first == "" {
		c.first = describe()
	}
}

func (c *cases) add(other cases) {
	c.checked += other.checked
	c.failed += other.failed
	c.first = cmp.Or(c.first, other.first)
}

func (c *cases) row(scenario, predicted string) claim.Row {
	row := claim.Row{Scenario: scenario, Predicted: predicted, Measured: "no exception", Checked: c.checked}
	switch {
	case c.failed > 0:
		row.Measured = fmt.Sprintf("%d failed; the first: %s", c.failed, c.first)
		row.Verdict = claim.Violated
	case c.checked > 0:
		row.Verdict = claim.Holds
	default:
		row.Measured = "no case"
	}
	return row
}

// branches counts how often each branch of a rule was taken. A branch that never is has not been tested.
type branches map[string]int64

func (b branches) add(other branches) {
	for name, n := range other {
		b[name] += n
	}
}

// row needs each of the named branches to have been taken ten times or more.
func (b branches) row(names ...string) claim.Row {
	var counts []string
	covered := true
	for _, name := range names {
		counts = append(counts, fmt.Sprint(name, ": ", b[name]))
		covered = covered && b[name] >= 10
	}
	return claim.Row{
		Scenario:  "all runs",
		Predicted: "each branch is met at least 10 times",
		Measured:  strings.Join(counts, "; "),
		Verdict:   stats.Judge(false, covered, claim.Holds),
	}
}

// summary is the Measured of a finding whose rows are made of cases.
func summary(f claim.Finding) string {
	if f.Verdict == claim.Violated {
		return "exceptions"
	}
	return "no exception"
}

// sameResult reports whether two runs ended in the same state, to the last bit.
func sameResult(a, b algo.Result) bool {
	return a.Status == b.Status && a.Iterations == b.Iterations && a.Evaluations == b.Evaluations &&
		a.Walk == b.Walk && a.Radius == b.Radius && a.F == b.F && a.Measure == b.Measure && slices.Equal(a.X, b.X)
}

func describe(r algo.Result) string {
	return fmt.Sprintf("%s after %d iterations and %d values of f, at x = %v with δ = %v and W = %d",
		r.Status, r.Iterations, r.Evaluations, r.X, r.Radius, r.Walk)
}

// results makes the runs of a batch with nothing watching them, as a sweep does. After a run that ends in an
// error, the claim cannot pass.
func results(e *claim.Env, b montecarlo.Batch) []algo.Result {
	var all []algo.Result
	e.Do(func(ctx context.Context) (runs, iterations int64, err error) {
		var failure error
		err = montecarlo.Results(ctx, b, func(_ int, r algo.Result) {
			all = append(all, r)
			iterations += r.Iterations
			failure = cmp.Or(failure, r.Err)
		})
		return int64(len(all)), iterations, cmp.Or(err, failure)
	})
	return all
}

// watch is [claim.Watch] for a batch that the claim has adjusted, as to allow jumps. It does not count
// the iterations that a jump stands for as work done.
func watch[O montecarlo.Observer](e *claim.Env, b montecarlo.Batch, observer func() O, collect func(int, O, algo.Result)) {
	e.Do(func(ctx context.Context) (runs, iterations int64, err error) {
		var failure error
		err = montecarlo.Watch(ctx, b, observer, func(run int, o O, r algo.Result) {
			runs++
			failure = cmp.Or(failure, r.Err)
			collect(run, o, r)
		})
		return runs, 0, cmp.Or(err, failure)
	})
}
