package external

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEverySpellingOfNaNIsRead(t *testing.T) {
	for _, text := range []string{"nan", "-NaN", "+nan", "-nan(ind)"} {
		value, err := parseValue(text)
		require.NoError(t, err, text)
		assert.True(t, math.IsNaN(value), text)
	}
}

func TestAnEmptyLineIsNoNumberAndNoFortranOverflow(t *testing.T) {
	_, err := parseValue(" ")
	assert.ErrorContains(t, err, "which is not a number")
}

func TestAModelIsRefusedWithItsCause(t *testing.T) {
	for line, want := range map[string]string{ // These are in three variables.
		"1 2 -inf":                "must be finite",
		"1 2 3 4":                 "wrote 4 number(s), but a model in 3 variable(s) has 3 for g, or 12 for g and H",
		"1 2 3 0 0 0 0 0 5 0 6 0": "entry (2, 3) is 5, and (3, 2) is 6",
	} {
		_, err := parseModel(line, 3)
		assert.ErrorContains(t, err, want, line)
	}
}

func TestBothHalvesOfAHessianGetTheirMean(t *testing.T) {
	m, err := parseModel("1 2 3  1e9 1 2  3 4 5  6 7 8", 3)
	require.NoError(t, err)
	assert.Equal(t, []float64{1, 2, 3}, m.G)
	assert.Equal(t, []float64{1e9, 2, 4, 2, 4, 6, 4, 6, 8}, m.H)
}

func TestHalvesMayDifferByAHundredMillionthOfTheLargestEntry(t *testing.T) {
	for _, largest := range []float64{1e8, -1e8} {
		assert.NoError(t, symmetrize([]float64{largest, 2, 3, 0}, 2), largest)
		assert.Error(t, symmetrize([]float64{largest, 2, 3.01, 0}, 2), largest)
	}
	assert.NoError(t, symmetrize(make([]float64, 4), 2))
}

func TestAPointIsOneLineWithSingleSpaces(t *testing.T) {
	assert.Equal(t, "7 0.1 -2 1e+300\n", string(appendPoint([]byte("7 "), []float64{0.1, -2, 1e300})))
}

func TestTheLast2000BytesOfStandardErrorAreKept(t *testing.T) {
	var kept tail
	for _, part := range []string{"ab", strings.Repeat("c", 1998)} {
		n, err := kept.Write([]byte(part))
		require.NoError(t, err)
		assert.Equal(t, len(part), n)
	}
	assert.Equal(t, "ab"+strings.Repeat("c", 1998), kept.String())
	_, err := kept.Write([]byte("d"))
	require.NoError(t, err)
	assert.Equal(t, "b"+strings.Repeat("c", 1998)+"d", kept.String())
}
