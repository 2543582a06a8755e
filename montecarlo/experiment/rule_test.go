package experiment_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAnyOneExpressionMakesARuleOfOnesOwn(t *testing.T) {
	assert.Nil(t, setupFrom(t, "--memory 1").Method.Rule)
	for _, flag := range []string{"--accept rho>0", "--next-radius delta/2", "--next-memory mu+1"} {
		assert.NotNil(t, setupFrom(t, flag).Method.Rule, flag)
		assert.True(t, specFrom(t, flag).Uses("memory"), flag)
		_, err := specFrom(t, flag+"+").Setup()
		assert.Error(t, err, flag)
	}
}
