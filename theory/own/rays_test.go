package own

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo/problem"
)

func TestARayEndsWhereFIsFirstNotFinite(t *testing.T) {
	for _, gap := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		f := problem.Func(1, func(x []float64) float64 {
			if x[0] == 102 {
				return gap
			}
			return x[0]
		})
		assert.Equal(t, []float64{2, 3, 12}, valuesAlong(f, []float64{2}, []float64{1}))
	}
}

func TestARayFallsForEverOnlyIfItsFallsDoNotFade(t *testing.T) {
	whole := func(ratio float64) []float64 {
		values, fall := []float64{0}, 1.0
		for len(values) < decades+2 {
			if len(values) > decades-12 {
				fall *= ratio
			}
			values = append(values, values[len(values)-1]-fall)
		}
		return values
	}
	assert.True(t, fallsForEver(whole(0.51)))
	assert.False(t, fallsForEver(whole(0.49)))
	assert.True(t, fallsForEver([]float64{1, -1, -2.01e20}), "a short ray has fallen enormously")
	assert.False(t, fallsForEver([]float64{1, -1, -1.99e20}))
	assert.False(t, fallsForEver([]float64{1, 2, -1e30}), "it rose just before")
	assert.False(t, fallsForEver([]float64{1, -1e30}), "one fall shows no trend")
}
