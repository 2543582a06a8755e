package sampled_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func TestTheCoordinateDesignIsFixedAndDeterminesAQuadratic(t *testing.T) {
	var asked []float64
	f := problem.Func(3, func(x []float64) float64 {
		if slices.Max(x) > 0 || slices.Min(x) < 0 {
			asked = append(asked, x...)
		}
		return x[0] - 2*x[2] + x[0]*x[0] + 3*x[0]*x[1] + 4*x[0]*x[2] + 5*x[1]*x[2]
	})
	at := &model.Site{Point: problem.NewPoint(f, make([]float64, 3)), Radius: wide.Of(2)}
	at.Begin(1, 0)
	fit := sampled.Fit{Kind: sampled.Quadratic, Design: sampled.Coordinate, Samples: 10}
	m := fit.Model(at)
	const r = math.Sqrt2
	want := []float64{2, 0, 0, 0, 2, 0, 0, 0, 2, -2, 0, 0, 0, -2, 0, 0, 0, -2, r, r, 0, r, 0, r, 0, r, r, 1, 0, 0}
	assert.InDeltaSlice(t, want, asked, 1e-15)
	assert.InDeltaSlice(t, []float64{1, 0, -2}, m.G, 1e-12)
	assert.InDeltaSlice(t, []float64{2, 3, 4, 3, 0, 5, 4, 5, 0}, m.H, 1e-12)

	fit.Reuse = true
	assert.ErrorContains(t, fit.Validate(), "cannot reuse")
}
