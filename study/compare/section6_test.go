package compare

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheMildRosenbrockFunctionHasTwoVariablesThatMatter(t *testing.T) {
	r := sparsityTrial().race
	assert.InDelta(t, 10*0.44*0.44+2.2*2.2, r.f.Value(r.x0), 1e-14)
	assert.Zero(t, r.f.Value([]float64{1, 1, 3, 4, 5, 6, 7, 8, 9, 10}))
}

func TestOnlyTheRandomSetsDependOnTheSeed(t *testing.T) {
	rows, section, err := designTrial().run(t.Context(), Request{Runs: 3, Seed: 1})
	require.NoError(t, err)
	fixed, random := rows[0].Results[0], rows[1].Results[0]
	assert.Equal(t, slices.Min(fixed), slices.Max(fixed))
	assert.Less(t, slices.Min(random), slices.Max(random))
	assert.Less(t, max(slices.Max(fixed), slices.Max(random)), math.Inf(1))

	line := section.Figures[0].Series[2]
	assert.True(t, slices.IsSorted(line.X))
	assert.Equal(t, median(random), line.X[slices.Index(line.Y, rows[1].Targets[0])])
}
