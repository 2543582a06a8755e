package subproblem

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/internal/recorded"
)

// A step along the first axis would lower this model by 10, and the Cauchy step lowers it by ½.
func TestAnEigenvalueOfZeroGivesNoEigenstep(t *testing.T) {
	m := Model{G: []float64{1, 1}, H: diagonal(0, 4)}
	assert.InDeltaSlice(t, []float64{-0.5, -0.5}, stepVector(Eigenstep{}, m, 10), 1e-15)
}

func TestAnEigenstepLeadsDownhillHoweverGentleTheSlope(t *testing.T) {
	for slope, want := range map[float64]float64{1e-9: -2, -1e-9: 2} {
		m := Model{G: []float64{slope, 1e-9}, H: diagonal(-1, 4)}
		assert.InDeltaSlice(t, []float64{want, 0}, stepVector(Eigenstep{}, m, 2), 1e-15)
	}
}

// Both ways down from a saddle are equally good, but a run that is replayed must take the same one.
func TestRecordedWayDownFromASaddle(t *testing.T) {
	var text strings.Builder
	for _, m := range []Model{
		{G: []float64{0, 0}, H: []float64{1, 2, 2, -2}},
		{G: []float64{0, 0, 0}, H: []float64{1, 2, 1, 2, -2, 1, 1, 1, 3}},
	} {
		fmt.Fprintf(&text, "H = %g: step %.6g\n", m.H, stepVector(Eigenstep{}, m, 1))
	}
	recorded.Check(t, text.String())
}
