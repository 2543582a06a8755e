package sabotage_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/textrule"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/internal/sabotage"
)

func TestASabotageBreaksTheUsersRuleAndKeepsItsMemoryForEachRun(t *testing.T) {
	method := algo.NewMethod(algo.Alg31)
	var err error
	method.Rule, err = textrule.New(method, textrule.Text{Accept: "rho > 0", NextRadius: "delta/8", NextMemory: "mu + 1"})
	require.NoError(t, err)
	broken := sabotage.Named("accept-uphill").Apply(algo.Setup{Method: method}).Method.Rule.(algo.StatefulRule)

	for range 2 {
		run := broken.Fresh().(algo.MemoryRule)
		accept, next := run.Judge(algo.Trial{Rho: -1, Radius: wide.Of(1), Model: &subproblem.Instance{}})
		assert.True(t, accept, "the sabotage takes a step uphill")
		assert.Equal(t, 0.125, next.Float64(), "the user's rule still sets the radius")
		assert.Equal(t, 1.0, run.Memory().Float64())
	}
}
