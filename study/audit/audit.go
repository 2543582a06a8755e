// Package audit measures how often the models of real runs are fully linear or fully quadratic.
package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/theory/audit"
)

// Meaning says what is measured.
const Meaning = "A model is certified if its errors at the centre and the Lipschitz constants prove the definition, " +
	"and refuted if a probe of the ball breaks it. The 95 % confidence sequence for p runs from the share certified " +
	"to the share not refuted. It is about the average of P(Sₖ) along these runs; the theorems need the least value, " +
	"which no sample can bound from below."

// Takes reports whether a parameter of an experiment means anything to this study. Each model is audited, so
// no iteration is ever skipped.
func Takes(p experiment.Parameter) bool { return p.Name != "no-skip" }

// DefaultSpec returns short runs on linear interpolation.
func DefaultSpec() experiment.Spec {
	s := experiment.Default()
	s.Model = "interpolation"
	s.Iterations = 100
	return s
}

// defaultRuns is the number of runs, and of the trials of a recovery.
const defaultRuns = 20

// Request describes an audit against Definition 3.1 or, for Algorithm 5.1, against Definition 5.1.
type Request struct {
	Spec experiment.Spec
	// Kappas are the constants of the definition. By default κ_eg is 2κ_Lg, or 4κ_Lh at second order, and
	// at least 1. The others are by default κ_eg.
	Kappas model.Accuracy
	// Runs is 20 by default.
	Runs int
	Seed uint64
	study.Options
}

// Result says how many models were accurate.
type Result struct {
	Quadratic bool    `json:"fully_quadratic"`
	Eg        float64 `json:"kappa_eg"`
	Ef        float64 `json:"kappa_ef"`
	Eh        float64 `json:"kappa_eh,omitempty"`
	// Constants says where the problem's came from, and Estimated whether any of them is only an estimate.
	Constants string `json:"constants"`
	Estimated bool   `json:"estimated"`
	// Row is the audit that was asked for. The lists repeat it with other κ's and other sizes of the sample.
	Row
	ByKappa   []Row `json:"by_kappa"`
	BySamples []Row `json:"by_samples,omitempty"`
	// Enough is the least number of samples tried from which on p ≥ ½ is shown.
	Enough *float64 `json:"samples_for_half"`

	// size is the name of the parameter that BySamples varies.
	size string
	spec experiment.Spec
	runs int
}

// Row counts the models of one audit, and gives the interval for p.
type Row struct {
	// At is the multiple of the κ's, the number of samples or the batch.
	At float64 `json:"at"`
	audit.Counts
	study.Interval
}

func rowAt(at float64, c audit.Counts, alpha float64) Row {
	return Row{At: at, Counts: c, Interval: number.Interval(c.Interval(alpha))}
}

// settle returns a result that has only its constants, and the spec with estimates for those that it lacks.
func (r Request) settle() (*Result, experiment.Spec, error) {
	quadratic := r.Spec.Algorithm == string(algo.Alg51)
	if r.Kappas.Eh != 0 && !quadratic {
		return nil, r.Spec, study.SettingError{Name: "kappa-eh", Err: errors.New("it needs --algorithm 5.1")}
	}
	spec, constants, estimated, err := r.Spec.Completed()
	if err != nil {
		return nil, spec, err
	}
	setup, err := spec.Setup()
	if err != nil {
		return nil, spec, err
	}
	if estimated {
		constants += " A model is certified only as far as the estimates are right."
	}
	usual := 2 * setup.Constants().Lg
	if quadratic {
		usual = 4 * setup.Constants().Lh
	}
	eg := cmp.Or(r.Kappas.Eg, max(1, usual))
	if math.IsInf(eg, 1) {
		return nil, spec, errors.New("the problem has no Lipschitz constant to go by; give --kappa-eg")
	}
	result := &Result{Quadratic: quadratic, Eg: eg, Ef: cmp.Or(r.Kappas.Ef, eg), Constants: constants, Estimated: estimated}
	if quadratic {
		result.Eh = cmp.Or(r.Kappas.Eh, eg)
	}
	return result, spec, nil
}

// Validate reports what is wrong with the request, without making a run.
func (r Request) Validate() error {
	_, _, err := r.settle()
	return err
}

// steps is the number of multiples of the κ's on each side of 1. They go by factors of √2.
const steps = 8

// Run carries out the audit.
func Run(ctx context.Context, r Request) (*Result, error) {
	result, spec, err := r.settle()
	if err != nil {
		return nil, err
	}
	batch := montecarlo.Batch{
		Seed:     r.Seed,
		Runs:     cmp.Or(r.Runs, defaultRuns),
		Workers:  r.Workers,
		Progress: r.Begin(-1, "runs"),
	}
	measure := func(spec experiment.Spec, kappas ...model.Accuracy) ([]audit.Counts, error) {
		setup, err := spec.Setup()
		if err != nil {
			return nil, err
		}
		batch.Setup = setup
		return audit.Measure(ctx, batch, result.Quadratic, kappas...)
	}

	var kappas []model.Accuracy
	for i := -steps; i <= steps; i++ {
		t := math.Exp2(float64(i) / 2)
		kappas = append(kappas, model.Accuracy{Ef: t * result.Ef, Eg: t * result.Eg, Eh: t * result.Eh})
	}
	counts, err := measure(spec, kappas...)
	if err != nil {
		return nil, err
	}
	for i, k := range kappas {
		result.ByKappa = append(result.ByKappa, rowAt(k.Eg/result.Eg, counts[i], 0.05))
	}
	result.Row = result.ByKappa[steps]

	resolved, err := spec.Resolved()
	if err != nil {
		return nil, err
	}
	parameter, sizes := sampleSizes(resolved)
	result.size = parameter.Name
	result.spec = resolved
	result.runs = batch.Runs
	for _, at := range slices.Compact(sizes) {
		err = parameter.Set(&spec, fmt.Sprint(at))
		if err == nil {
			counts, err = measure(spec, kappas[steps])
		}
		if err != nil {
			return nil, err
		}
		// The answer is picked from among all sizes, so they share the 5 %.
		row := rowAt(at, counts[0], 0.05/float64(len(sizes)))
		result.BySamples = append(result.BySamples, row)
		if row.Low < 0.5 {
			result.Enough = nil
		} else if result.Enough == nil {
			result.Enough = &at
		}
	}
	return result, nil
}

// sampleSizes returns the parameter that sets the size of a model's sample, if it has one, and the values to try.
func sampleSizes(resolved experiment.Spec) (size experiment.Parameter, values []float64) {
	if resolved.Uses("samples") {
		size, _ = experiment.Lookup("samples")
		for _, factor := range []float64{1, 1.25, 1.5, 2, 3, 4, 8} {
			values = append(values, min(math.Ceil(factor*float64(resolved.Samples)), experiment.MaxSamples))
		}
	} else if resolved.Uses("batch") {
		size, _ = experiment.Lookup("batch")
		for i := -6; i <= 6; i += 2 {
			values = append(values, resolved.Batch*math.Exp2(float64(i)))
		}
	}
	return size, values
}
