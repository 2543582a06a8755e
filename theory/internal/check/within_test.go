package check

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo/wide"
)

func TestAnEqualityToRoundingReportsNoSharpnessAndNeedsAKnownTolerance(t *testing.T) {
	near := Within("a = b", wide.Of(1), wide.Of(2))
	assert.True(t, near.Applies())
	assert.Zero(t, near.Use())
	assert.True(t, Within("a = b", wide.Of(3), wide.Of(2)).Violated())
	assert.False(t, Within("a = b", wide.Of(3), wide.Of(math.Inf(1))).Applies())
}
