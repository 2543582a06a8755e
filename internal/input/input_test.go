package input_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/internal/input"
)

func TestNumber(t *testing.T) {
	for text, want := range map[string]float64{
		"1/2": 0.5, "50 %": 0.5, ".5": 0.5, "½": 0.5, "−1e-3": -0.001, "1_000": 1000, "2^-10": 0x1p-10, "3×10⁻⁴": 3e-4, "π/2": math.Pi / 2, "10²": 100,
	} {
		got, err := input.Number(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"", "0,5", "0.3-0.5", "1½", "nan", "inf", "1e999", "1e-999", "1/0", "0x10", "1 2", "2^3^4", "1/"} {
		_, err := input.Number(text)
		assert.Error(t, err, text)
	}
}

func TestLists(t *testing.T) {
	for text, want := range map[string]string{
		"0.3:0.5:0.1": "0.3 0.4 0.5", "0,4; 0,5": "0.4 0.5", "[1/4, 50%]": "0.25 0.5", "0, 1": "0 1", "0,0.5,1": "0 0.5 1", "0.3:0:-0.1": "0.3 0.2 0.1 0",
	} {
		got, _, err := input.Numbers(text, false)
		require.NoError(t, err, text)
		assert.Equal(t, want, strings.Join(got, " "))
	}
	for _, text := range []string{"0,5", "0,1", "0,4,0,5", "10,000", "100 000", "1:2", "0.3:0.05:0.7", "1,,2"} {
		_, _, err := input.Numbers(text, false)
		assert.Error(t, err, text)
	}
	_, note, _ := input.Numbers("2,5", false)
	assert.Contains(t, note, "two values")
}

func FuzzSettings(f *testing.F) {
	for _, seed := range []string{"p = [0.4, '1/2']\n[t]\n", "Delta Max = 1_6 # c\r\nreuse = true\nobjective = \"\"\"x²\n\"\"\"", "a.b = {c = 0x1f}", "\xfe\xff\x00p"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if settings, err := input.ParseSettings([]byte(text)); err == nil {
			require.NotEmpty(t, settings)
			require.Positive(t, settings[0].Line)
		}
	})
}

// What is read must be finite, and must read the same when it is written out again.
func FuzzNumbers(f *testing.F) {
	for _, seed := range []string{"0.3:0.7:0.1", "(1/2, 50%)", "3×10⁻⁴; 1,5", "[−π/2 2^-10]", "1_000"} {
		f.Add(seed, false)
	}
	f.Fuzz(func(t *testing.T, text string, whole bool) {
		if point, err := input.Point(text); err == nil {
			require.False(t, slices.ContainsFunc(point, func(x float64) bool { return x-x != 0 }))
		}
		values, _, err := input.Numbers(text, whole)
		if err != nil {
			return
		}
		require.NotEmpty(t, values)
		values = values[:min(len(values), 50)]
		again, _, err := input.Numbers(strings.Join(values, ", "), whole)
		require.NoError(t, err)
		require.Equal(t, values, again)
	})
}
