package lab_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The sphere is ½‖x‖² from (10, 10). A step of t downhill has the height ½(√200 − t)², and the model 100 − √200·t.
func TestTheSliceHasTheHeightsOfTheSphereAndItsModel(t *testing.T) {
	base := serve(t) + "api/run?picture=slice&iterations=1&delta-max=64&eta2=0.1&"
	slope := math.Sqrt(200)
	for _, c := range []struct {
		query, caption string
		step           float64
	}{
		{query: "p=1&delta0=8", step: 8, caption: "falls by 113. In truth f falls by 81.1. The step is accepted, and δ goes from 8 to 16."},
		{query: "p=1&delta0=26", step: 26, caption: "f falls by 29.7. The step is rejected, and δ goes from 26 to 13."},
		{query: "p=0&delta0=8", step: -8, caption: "f rises by 145. The step is rejected"},
	} {
		picture := fetch[run](t, base+c.query).Picture
		assert.Contains(t, picture.Captions[1], c.caption)
		promised, found := picture.Figure.Series[4], picture.Figure.Series[5]
		assert.InDelta(t, c.step, found.X[0], 1e-9)
		assert.InDelta(t, math.Pow(slope-c.step, 2)/2, found.Y[0], 1e-9)
		assert.InDelta(t, 100-slope*math.Abs(c.step), promised.Y[0], 1e-9)
	}
}

func TestThePicturesOfARunAgreeWithItsStates(t *testing.T) {
	base := serve(t) + "api/run?p=0.45&delta0=1e-9&tol=0&iterations=40&picture="
	coin := fetch[run](t, base+"coin")
	radius := fetch[run](t, base+"radius").Picture
	require.Len(t, coin.Picture.Captions, 41)
	for k, state := range coin.States {
		assert.Equal(t, float64(state.Walk), coin.Picture.Figure.Series[0].Y[k])
		assert.InDelta(t, math.Log10(state.Radius), radius.Figure.Series[0].Y[k], 1e-9)
		assert.InDelta(t, math.Log10(state.Radius), radius.Figure.Series[1].Y[k], 1e-9)
	}
	assert.Contains(t, radius.Captions[40], "followed every toss")

	// On the sphere the accepted steps lie on one line, so their sum is the distance from the start.
	travel := fetch[run](t, base+"travel").Picture.Figure
	total := travel.Series[1].Y
	end := coin.States[40].X
	assert.InDelta(t, math.Log10(math.Hypot(10-end[0], 10-end[1])), total[len(total)-1], 1e-4)
	assert.InDelta(t, math.Log10(math.Sqrt(200)), travel.Series[2].Y[0], 1e-4)
}
