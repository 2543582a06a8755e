package model_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

func TestThrottleHelpsOnlyBelowItsLine(t *testing.T) {
	throttle := model.Throttle{Ratio: 0.25}
	offer := func(delta float64) model.Model {
		at := siteAt(problem.Sphere(2), delta, 3, 4)
		return throttle.Mislead(model.Taylor{}.Model(at), at)
	}
	assert.Equal(t, model.Model{G: []float64{3, 4}}, offer(1.24))
	assert.Equal(t, model.Model{G: []float64{0, 0}}, offer(1.25))
}
