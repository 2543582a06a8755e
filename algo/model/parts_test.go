package model

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/trustwalk/trustwalk/algo/problem"
)

func TestASumThatOvershootsIsTakenBackByOnePlace(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.Float64().Draw(t, "x")
		e := x * rapid.Float64Range(-4, 4).Draw(t, "e/x")
		want := x + float64(e)
		if math.Abs(want-x) > math.Abs(e) {
			want = math.Nextafter(want, x)
		}
		require.Equal(t, math.Float64bits(want), math.Float64bits(addAtMost(x, e)))
	})
}

// ownFlip has the unexported method of Flip, but its own Mislead.
type ownFlip struct{ Flip }

func (ownFlip) Mislead(Model, *Site) Model { return Model{G: []float64{7}} }

func TestAnAdversaryThatEmbedsABuiltInOneKeepsItsOwnModel(t *testing.T) {
	at := Site{Point: problem.NewPoint(problem.Sphere(1), []float64{1})}
	at.Begin(1, 0)
	source := Controlled{P: 0, Good: Linear{}, Bad: ownFlip{}}
	assert.Equal(t, []float64{7}, source.Model(&at).G)
}
