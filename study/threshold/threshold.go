// Package threshold estimates the critical p of a method and its models.
package threshold

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/estimate"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Meaning says what is estimated.
const Meaning = "The critical p is where log δ has no drift at tiny radii. Above it the radius always comes back; " +
	"below it the radius can fall for good. The drift is measured at the start point, or at a worse one where real " +
	"runs get stuck, and real runs on both sides confirm the estimate or not. The search assumes that the drift " +
	"does not fall as p rises, and does not see a point that none of its runs reaches."

// Takes reports whether a parameter of an experiment can be given. The search sets p, and ends its runs itself.
func Takes(p experiment.Parameter) bool {
	return p.Name != "p" && (p.Group != experiment.OfStopping || p.Switch == nil)
}

// Ignored returns the names of the parameters that can be given, but have no effect on the threshold.
func Ignored() []string {
	var names []string
	for _, p := range experiment.Parameters() {
		if Takes(p) && p.Group == experiment.OfStopping {
			names = append(names, p.Name)
		}
	}
	return append(names, "delta0")
}

// Request describes a search.
type Request struct {
	// Spec must have a model with a coin.
	Spec experiment.Spec
	Seed uint64
	// Precision is the width of the interval wanted. The default is 0.01.
	Precision float64
	// Alpha is the chance that the interval misses. The default is 0.001.
	Alpha float64
	// Budget is the most iterations to spend. The default is 10⁹.
	Budget int64
	study.Options
}

// Result is an estimate of the critical p. A number that is not known is NaN.
type Result struct {
	// Exists is false if the radius was not seen to grow even at p = 1.
	Exists    bool         `json:"exists"`
	Threshold study.Number `json:"threshold"`
	study.Interval
	// Narrow is false if the budget ran out before the precision was reached.
	Narrow bool    `json:"narrow"`
	Alpha  float64 `json:"alpha"`
	// Theory is the critical p that theory predicts.
	Theory study.Number `json:"theory"`
	Probes []Probe      `json:"probes"`
	// MeasuredAt is the point of the probes if real runs led to it, and nil if it is the start.
	MeasuredAt figure.Values `json:"measured_at,omitempty"`
	// Confirmed reports whether the real runs agree: some of those below got stuck, and none of those above.
	Confirmed bool       `json:"confirmed"`
	RealRuns  []RealRuns `json:"real_runs"`

	spec   experiment.Spec
	method algo.Method
	found  montecarlo.Threshold
	// outweighed is set if ρ̃ has a term that does not shrink with the radius.
	outweighed bool
}

// Probe is the drift of ln δ that was measured at one p.
type Probe struct {
	P          float64      `json:"p"`
	Runs       int          `json:"runs"`
	Iterations int64        `json:"iterations"`
	Drift      study.Number `json:"drift"`
	study.Interval
}

// RealRuns counts how the runs ended that were made at one p to confirm the estimate; see [montecarlo.RealRuns].
type RealRuns struct {
	// Side is "below" or "above" the threshold. If none exists, every p is below.
	Side string  `json:"side"`
	P    float64 `json:"p"`
	// From is "x0", or "measured_at" for runs that start at the point of the probes.
	From      string `json:"from"`
	Runs      int    `json:"runs"`
	Converged int    `json:"converged"`
	Stuck     int    `json:"stuck"`
	Failed    int    `json:"failed"`
}

func (r *Result) addRealRuns(side, from string, runs montecarlo.RealRuns) {
	if runs.Runs > 0 {
		r.RealRuns = append(r.RealRuns, RealRuns{
			Side:      side,
			P:         runs.P,
			From:      from,
			Runs:      runs.Runs,
			Converged: runs.Converged,
			Stuck:     runs.Stuck,
			Failed:    runs.Failed,
		})
	}
}

func (r Request) setup() (algo.Setup, model.Controlled, error) {
	setup, err := r.Spec.Setup()
	models, controlled := setup.Models.(model.Controlled)
	if r.Precision != 0 && r.Precision < 1e-4 {
		err = study.SettingError{Name: "precision", Err: errors.New("must be at least 0.0001")}
	} else if err == nil && !controlled {
		err = fmt.Errorf("the model %s has no p to vary; trustwalk audit measures its p", r.Spec.Model)
	}
	return setup, models, err
}

// Validate reports what is wrong with the request, without making a run.
func (r Request) Validate() error {
	_, _, err := r.setup()
	return err
}

// Run carries out the search.
func Run(ctx context.Context, r Request) (*Result, error) {
	setup, models, err := r.setup()
	if err != nil {
		return nil, err
	}
	search := montecarlo.Search{
		Setup: func(p float64) algo.Setup {
			s, m := setup, models
			m.P = p
			s.Models = m
			return s
		},
		Seed:     r.Seed,
		Width:    cmp.Or(r.Precision, 0.01),
		Alpha:    cmp.Or(r.Alpha, 0.001),
		Budget:   cmp.Or(r.Budget, 1e9),
		Workers:  r.Workers,
		Progress: r.Begin(-1, "runs"),
	}
	found, err := search.Run(ctx)
	if err != nil {
		return nil, err
	}
	spec, err := r.Spec.Resolved()
	if err != nil {
		return nil, err
	}
	none := study.Number(math.NaN())
	result := &Result{
		Exists:     found.Exists,
		Threshold:  none,
		Interval:   study.Interval{Low: none, High: none},
		Narrow:     found.Narrow,
		Alpha:      search.Alpha,
		Theory:     none,
		MeasuredAt: found.At,
		Confirmed:  found.Confirmed,
		RealRuns:   []RealRuns{},
		spec:       spec,
		method:     setup.Method,
		found:      found,
		outweighed: setup.Method.Relax > 0 || math.IsInf(estimate.GuaranteeOf(setup.Estimates).Accuracy, 1),
	}
	result.addRealRuns("below", "x0", found.Below)
	result.addRealRuns("below", "measured_at", found.BelowAt)
	result.addRealRuns("above", "x0", found.Above)
	for _, p := range found.Probes {
		result.Probes = append(result.Probes, Probe{
			P:          p.P,
			Runs:       p.Runs,
			Iterations: p.Iterations,
			Drift:      study.Number(p.Drift),
			Interval:   number.Interval(p.Interval),
		})
	}
	if found.Exists {
		result.Threshold = study.Number(found.Estimate)
		result.Interval = number.Interval(found.Interval)
		if p, known := theory.Threshold(setup); known {
			result.Theory = study.Number(p)
		}
	}
	return result, nil
}
