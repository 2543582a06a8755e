package external_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/external"
	"github.com/trustwalk/trustwalk/algo/wide"
)

func modelsAt(t *testing.T, n int, argv []string) (*external.Models, *model.Site) {
	t.Helper()
	models, err := external.NewModels(t.Context(), argv, 1, time.Minute)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, models.Close()) })
	at := &model.Site{Point: problem.NewPoint(problem.Sphere(n), make([]float64, n)), Radius: wide.Of(1)}
	at.Begin(1, 0)
	return models, at
}

func TestAModelIsReadWithOrWithoutItsHessian(t *testing.T) {
	models, at := modelsAt(t, 2, command("say", " 1\t-2.5D0\r\n", "1 2 4 1 1.000000000002 3\n"))
	assert.Equal(t, model.Model{G: []float64{1, -2.5}}, models.Model(at))
	h := models.Model(at).H
	require.NoError(t, at.Err())
	assert.InDeltaSlice(t, []float64{4, 1.000000000001, 1.000000000001, 3}, h, 1e-15)
	assert.Equal(t, h[1], h[2])

	const n = 100 // The line is far longer than that of a value may be.
	models, at = modelsAt(t, n, command("say", strings.Repeat("0.5 ", n+n*n)+"\n"))
	assert.Len(t, models.Model(at).H, n*n)
}

func TestAFaultOfTheProgramBreaksTheSourceForGood(t *testing.T) {
	for cause, argv := range map[string][]string{
		"wrote 3 number(s), but a model in 2 variable(s) has 2 for g, or 6": command("say", "1 2 3\n"),
		"wrote 0 number(s)":                command("say", "\n"),
		`"[1,", which is not a number`:     command("say", "[1, 2]\n"),
		`"nan", but a model must be`:       command("say", "1 nan\n"),
		`"1e999", but a model must be`:     command("say", "1 2 1e999 0 0 0\n"),
		"entry (1, 2) is 2, and (2, 1) is": command("say", "1 2 1 2 2.001 1\n"),
		"more lines than it was asked for": command("say", "1 2\n1 2\n"),
		"out of fuel":                      command("crash"),
		"cannot start the program":         {"no-such-program"},
	} {
		models, at := modelsAt(t, 2, argv)
		for run := range 2 {
			at.Begin(1, run)
			assert.Len(t, models.Model(at).G, 2)
			assert.ErrorIs(t, at.Err(), model.ErrBroken)
			assert.ErrorContains(t, at.Err(), cause)
		}
	}
}

func TestARadiusBelowFloat64KeepsItsExponent(t *testing.T) {
	models, at := modelsAt(t, 2, command("crash"))
	at.Radius = wide.Of(0.5).Pow(10_000)
	models.Model(at)
	assert.Regexp(t, `asked "\d+ 5\.01237e-3011 0 0"`, at.Err())
}

func TestOneProcessServesModelAfterModelUntilItIsClosed(t *testing.T) {
	models, at := modelsAt(t, 1, command("say", "1\n", "2\n", "3\n"))
	for _, want := range []float64{1, 2, 3} {
		assert.Equal(t, []float64{want}, models.Model(at).G)
	}
	require.NoError(t, models.Close())
	models.Model(at)
	assert.ErrorContains(t, at.Err(), "has been closed")
}

func TestTheQuestionHasASeedFromTheRunsStreamThenTheRadiusAndThePoint(t *testing.T) {
	models, at := modelsAt(t, 1, command("crash"))
	seed := at.Rand().Uint32()
	at.Begin(1, 0)
	at.Point.Set([]float64{-0.25})
	models.Model(at)
	assert.ErrorContains(t, at.Err(), fmt.Sprintf(`asked "%d 1 -0.25"`, seed))
}

func TestClosingModelsReportsALateExtraLineOnce(t *testing.T) {
	models, at := modelsAt(t, 1, command("farewell"))
	models.Model(at)
	require.NoError(t, at.Err())
	assert.ErrorContains(t, models.Close(), "out of step")
	assert.NoError(t, models.Close())
}

func TestModelsNeedACommandAProcessAndTime(t *testing.T) {
	for want, c := range map[string]struct {
		argv      []string
		processes int
		limit     time.Duration
	}{
		"empty":                     {processes: 1, limit: 1},
		"at least 1 process, not 0": {argv: command("last"), limit: 1},
		"time limit":                {argv: command("last"), processes: 1},
	} {
		_, err := external.NewModels(t.Context(), c.argv, c.processes, c.limit)
		assert.ErrorContains(t, err, want)
	}
}
