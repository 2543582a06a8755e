package model

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// The points are moved in place and swapped, as the loop and a restored run do.
func TestSidewaysOffersTheSameModelWhateverItHasSeenBefore(t *testing.T) {
	points := []*problem.Point{
		problem.NewPoint(problem.Rosenbrock(2), []float64{1, 2}),
		problem.NewPoint(problem.Quadratic(2, 10), []float64{1, 2}),
		problem.NewPoint(problem.Rosenbrock(3), []float64{1, 2, 2}),
	}
	random := rand.New(rand.NewPCG(1, 2))
	var used Site
	used.Begin(1, 0)
	steps := 0
	for range 2000 {
		p := points[random.IntN(len(points))]
		if random.IntN(2) == 0 {
			x := append([]float64(nil), p.X...)
			x[random.IntN(len(x))] = float64(random.IntN(5) - 2)
			p.Set(x)
		}
		used.Point = p
		used.Radius = wide.Exp(-5 * random.Float64())
		fresh := Site{Point: p, Radius: used.Radius}
		sideways := Sideways{Tilt: random.Float64()}
		want := sideways.Mislead(Model{}, &fresh)
		require.Equal(t, want, sideways.Mislead(Model{}, &used))
		if want.H != nil {
			steps++
		}
		used.Advance()
	}
	assert.Greater(t, steps, 500)
}

type hessianCounter struct {
	problem.Known
	calls int
}

func (c *hessianCounter) Hessian(h, x []float64) {
	c.calls++
	c.Known.Hessian(h, x)
}

func TestSidewaysProbesAnIterateOnceInARun(t *testing.T) {
	f := &hessianCounter{Known: problem.Rosenbrock(2)}
	at := Site{Point: problem.NewPoint(f, []float64{1, 2}), Radius: wide.Of(1)}
	for run := range 2 {
		at.Begin(1, run)
		for range 3 {
			Sideways{}.Mislead(Model{}, &at)
			at.Advance()
		}
		assert.Equal(t, 2+run, f.calls, "one Hessian is the iterate's own")
	}
}
