package minimize_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/study/minimize"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// figuresOf returns those of a search that meets the given values in turn.
func figuresOf(t *testing.T, values ...float64) []figure.Figure {
	t.Helper()
	request := minimize.Request{X0: slices.Repeat([]float64{1}, 5)}
	request.Search.Evaluations = int64(len(values))
	request.Function = problem.Func(5, func([]float64) float64 {
		value := values[0]
		values = values[1:]
		return value
	})
	result, _ := minimize.Run(t.Context(), request)
	return result.Page().Figures()
}

func TestTheFiguresFollowTheBestValue(t *testing.T) {
	figures := figuresOf(t, 5, math.NaN(), 7, 2, -1, 4)
	require.Len(t, figures, 2)
	assert.Equal(t, figure.Linear, figures[0].Y.Scale)
	assert.Equal(t, figure.Values{1, 4, 4, 5, 5, 6}, figures[0].Series[0].X)
	assert.Equal(t, figure.Values{5, 5, 2, 2, -1, -1}, figures[0].Series[0].Y)
	assert.Equal(t, figure.Values{6, 6, 3, 3}, figures[1].Series[0].Y)

	figures = figuresOf(t, 5, 1e-9)
	require.Len(t, figures, 1)
	assert.Equal(t, figure.Log, figures[0].Y.Scale)

	assert.Empty(t, figuresOf(t, math.NaN()))
}
