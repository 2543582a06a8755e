package textrule_test

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

const paperRadius = "if(rho >= eta1 and g >= eta2*delta, gamma*delta, delta/gamma)"

func runnerOf(t testing.TB, flags ...string) *algo.Runner {
	spec, err := experiment.Parse(append([]string{"--no-stall", "--no-skip"}, flags...)...)
	require.NoError(t, err)
	setup, err := spec.Setup()
	require.NoError(t, err)
	runner, err := algo.NewRunner(setup)
	require.NoError(t, err)
	return runner
}

func TestThePapersRuleAsTextGivesTheSameRuns(t *testing.T) {
	for _, c := range []struct{ setup, rule []string }{
		{[]string{"--p", "0.2"}, []string{"--accept", "rho >= eta1", "--next-radius", paperRadius}},
		{[]string{"--bad", "zero", "--gamma", "3"}, []string{"--next-radius", paperRadius}},
		{[]string{"--problem", "rosenbrock", "--algorithm", "4.1"}, []string{"--accept", "not rho < eta1"}},
		{[]string{"--bad", "zero"}, []string{"--next-radius", "if(rho < eta1 or g < eta2*delta, delta/2, 2*delta)"}},
		{
			[]string{"--problem", "pendulums", "--algorithm", "5.1", "--solver", "exact", "--bad", "invent"},
			[]string{"--next-radius", "if(rho >= eta1 and tau_model >= eta2*delta and h >= 0, 2*delta, delta/2)"},
		},
	} {
		common := append(c.setup, "--iterations", "3000")
		builtIn, typed := runnerOf(t, common...), runnerOf(t, slices.Concat(common, c.rule)...)
		for run := range 5 {
			want, _ := builtIn.Run(t.Context(), 1, run, nil)
			got, _ := typed.Run(t.Context(), 1, run, nil)
			assert.Equal(t, want, got, c)
		}
	}
}

func TestEachVariableIsWhatItSays(t *testing.T) {
	// From x = 10 on 2x², the first step has g = 40, H = 4 and ρ = 1.
	for text, want := range map[string]float64{
		"k": 0, "rho": 1, "delta": 12, "step": 10, "g": 40, "h": 4, "tau_model": 10, "predicted": 200, "mu": 7,
		"gamma": 2, "gamma_dec": 0.5, "eta1": 0.1, "eta2": 3, "delta0": 12, "delta_max": 16,
	} {
		runner := runnerOf(t, "--objective", "2*x^2", "--x0", "10", "--model", "taylor", "--p", "1", "--delta0", "12",
			"--eta2", "3", "--memory", "7", "--next-memory", text)
		assert.Equal(t, wide.Of(want), runner.Step().NextMemory, text)
	}
}

func TestMemoryLastsOneRunAndTheRadiusIsCapped(t *testing.T) {
	runner := runnerOf(t, "--accept", "false", "--next-radius", "mu", "--memory", "15", "--next-memory", "mu + 1")
	for run := range 2 {
		runner.Start(1, run)
		for _, want := range []float64{15, 16, 16} {
			assert.Equal(t, wide.Of(want), runner.Step().NextRadius)
		}
	}
}

func TestAnImpossibleRadiusEndsTheRunInAnError(t *testing.T) {
	for _, text := range []string{"-delta", "0/0", "delta*delta/2"} {
		result, _ := runnerOf(t, "--next-radius", text).Run(t.Context(), 1, 0, nil)
		assert.ErrorContains(t, result.Err, "not positive and finite", text)
	}
}

func TestARuleDoesNotSeeTheTruth(t *testing.T) {
	spec := experiment.Default()
	spec.Accept = "grad > 1"
	_, err := spec.Setup()
	assert.ErrorContains(t, err, "accept: column 1 of the formula: grad is for claims")
}

// BenchmarkTextAgainstBuiltIn reports the time of the paper's rule as text over that of the general loop.
func BenchmarkTextAgainstBuiltIn(b *testing.B) {
	common := []string{"--problem", "rosenbrock", "--tol", "0", "--iterations", "2000"}
	runners := []*algo.Runner{
		runnerOf(b, common...),
		runnerOf(b, append(common, "--accept", "rho >= eta1", "--next-radius", paperRadius)...),
	}
	fastest := []time.Duration{time.Hour, time.Hour}
	for b.Loop() {
		for i, runner := range runners {
			start := time.Now()
			_, _ = runner.Run(b.Context(), 1, 0, func(*algo.Iteration) {}) // An observer rules out the fused loop.
			fastest[i] = min(fastest[i], time.Since(start))
		}
	}
	b.ReportMetric(float64(fastest[1])/float64(fastest[0]), "text/built-in")
}
