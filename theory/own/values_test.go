package own

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestAClaimForExactValuesDoesNotApplyToNoisyOnes(t *testing.T) {
	assert.Empty(t, weighValues(setupOf(t, "")))
	for flags, detail := range map[string]string{
		"--relax 0.1": "steps are judged by a relaxed ratio",
		"--estimates bounded --estimate-error 0.1": "steps are judged by estimates of f",
	} {
		evidence := weighValues(setupOf(t, flags))
		require.Len(t, evidence, 1)
		assert.Equal(t, detail, evidence[0].Detail)

		verdict, reason := Qualify(assuming("assumption-1"), claim.Violated, evidence)
		assert.Equal(t, claim.Inconclusive, verdict)
		assert.Equal(t, doesNotApply, reason)
		verdict, _ = Qualify(claim.Claim{AllowsNoise: true}, claim.Holds, evidence)
		assert.Equal(t, claim.Holds, verdict)
	}
}

func TestThePapersClaimsAnswerForStormOnlyToSayThatTheyDoNotApply(t *testing.T) {
	const noisy = " --estimates bounded --estimate-error 0.1"
	for _, c := range []struct {
		flags             string
		allowsNoise, want bool
	}{
		{flags: "--algorithm 3.1", want: true},
		{flags: "--algorithm 5.1" + noisy},
		{flags: "--algorithm storm"},
		{flags: "--algorithm storm" + noisy, want: true},
		{flags: "--algorithm storm" + noisy, allowsNoise: true},
	} {
		lemma := monitored(func(claim.Constants) bool { return true })
		lemma.AllowsNoise = c.allowsNoise
		assert.Equal(t, c.want, Answers(lemma, specOf(t, c.flags)), "%+v", c)
	}
	assert.False(t, Checkable(claim.Claim{Algorithms: []algo.Algorithm{algo.Alg31}}, algo.Alg31), "it has no check")
}

func TestOnlyTheClaimsThatFitConcernAnExperiment(t *testing.T) {
	x, err := New(specOf(t, "--p 0.25"))
	require.NoError(t, err)
	claims := []claim.Claim{
		{ID: "above", Fits: func(c *claim.Constants) bool { return c.P > 0.5 }},
		{ID: "below", Fits: func(c *claim.Constants) bool { return c.P < 0.5 }},
		{ID: "any"},
	}
	fitting, err := x.Concerning(claims)
	require.NoError(t, err)
	require.Len(t, fitting, 2)
	assert.Equal(t, []string{"below", "any", "above"}, []string{fitting[0].ID, fitting[1].ID, claims[0].ID})
}
