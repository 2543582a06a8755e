package sweep

import (
	"encoding/json"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/rare"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/study"
)

// Rare is the chance of a rare ending in one cell.
type Rare struct {
	Event   rare.Event   `json:"event"`
	Verdict rare.Verdict `json:"verdict"`
	// Reason says why the verdict is inconclusive. The interval is then [0, 1].
	Reason      string       `json:"reason,omitempty"`
	Probability study.Number `json:"probability"`
	// Interval is rounded outwards where float64 cannot hold it.
	study.Interval
	// These are decimal logarithms of the same three numbers.
	Log10     study.Number `json:"log10_probability"`
	Log10Low  study.Number `json:"log10_low"`
	Log10High study.Number `json:"log10_high"`
	// Swarms counts the independent estimates, and Iterations their work.
	Swarms     int   `json:"swarms"`
	Iterations int64 `json:"iterations_made"`
}

// leastLog10 is that of the least chance that is written as a plain number.
const leastLog10 = -300

func rareOf(event rare.Event, e rare.Estimate, swarms int) *Rare {
	plain := func(log10 float64) study.Number {
		if log10 < leastLog10 {
			return 0
		}
		return study.Number(math.Pow(10, log10))
	}
	r := &Rare{
		Event:       event,
		Verdict:     e.Verdict,
		Reason:      e.Reason,
		Probability: plain(e.Log10),
		Interval:    study.Interval{Low: plain(e.Log10Low), High: plain(e.Log10High)},
		Log10:       study.Number(e.Log10),
		Log10Low:    study.Number(e.Log10Low),
		Log10High:   study.Number(e.Log10High),
		Swarms:      swarms,
		Iterations:  e.Iterations,
	}
	if r.High == 0 && !math.IsInf(e.Log10High, -1) {
		r.High = plain(leastLog10)
	}
	return r
}

// addRare is [Result.add] for a plan with a rare ending.
func (r *Result) addRare(spec experiment.Spec, cell sweep.Cell) {
	estimate := rare.Combine(cell.Swarms, sweep.Alpha)
	r.Cells = append(r.Cells, Cell{
		Cell:       cell.Index,
		Spec:       spec,
		P:          study.Number(spec.P),
		Runs:       estimate.Runs,
		FirstError: estimate.FirstError,
		Rare:       rareOf(r.plan.Rare, estimate, len(cell.Swarms)),
	})
}

// MarshalJSON implements [json.Marshaler]. A cell with a rare ending has no counts or shares, and leaves out their keys.
func (c Cell) MarshalJSON() ([]byte, error) {
	if c.Rare == nil {
		type plainCell Cell
		return json.Marshal(plainCell(c))
	}
	return json.Marshal(struct {
		Cell int `json:"cell"`
		experiment.Spec
		Runs       int64  `json:"runs"`
		FirstError string `json:"first_error,omitempty"`
		Rare       *Rare  `json:"rare"`
	}{Cell: c.Cell, Spec: c.Spec, Runs: c.Runs, FirstError: c.FirstError, Rare: c.Rare})
}

// texts returns the chance and its interval, with the digits that it takes to tell the ends apart.
func (r *Rare) texts() (chance, interval string) {
	const fewestDigits, mostDigits = 3, 10
	switch r.Verdict {
	case rare.Inconclusive:
		return "–", string(r.Verdict)
	case rare.Exact:
		return powerOfTen(r.Log10, 6), string(r.Verdict)
	}
	digits := fewestDigits
	for digits < mostDigits && powerOfTen(r.Log10Low, digits) == powerOfTen(r.Log10High, digits) {
		digits++
	}
	return powerOfTen(r.Log10, digits), "[" + powerOfTen(r.Log10Low, digits) + ", " + powerOfTen(r.Log10High, digits) + "]"
}

// powerOfTen writes the number that has the given decimal logarithm.
func powerOfTen(log10 study.Number, digits int) string {
	x := float64(log10)
	switch {
	case math.IsInf(x, -1):
		return "0"
	case x == 0:
		return "1"
	case x >= leastLog10:
		return fmt.Sprintf("%#.*g", digits, math.Pow(10, x))
	}
	exponent := math.Floor(x)
	unit := math.Pow10(digits - 1)
	mantissa := math.Round(math.Pow(10, x-exponent)*unit) / unit
	if mantissa == 10 {
		mantissa = 1
		exponent++
	}
	return fmt.Sprintf("%.*fe%.0f", digits-1, mantissa, exponent)
}
