package input_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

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

func TestTablesAsPeopleSaveThem(t *testing.T) {
	const clean = "a,b,label\n1.5,-2,yes\n0.25,3,no\n"
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	require.NoError(t, err)
	for _, text := range []string{
		clean, "\ufeff" + clean, utf16, strings.ReplaceAll(clean, "\n", "\r\n\r\n"), "Study 7\n\n" + clean, "1.5,-2,1\n0.25,3,0",
		"gr\xf6\xdfe; B ;Label\n1,5;-2;Yes\n0,25;3;no\n", ",Class,a,b\n0,1,1.5,-2\n1,0,0.25,3\n",
	} {
		features, labels, err := input.ParseTable([]byte(text), "")
		require.NoError(t, err, text)
		assert.Equal(t, [][]float64{{1.5, -2}, {0.25, 3}}, features, text)
		assert.Equal(t, []float64{1, -1}, labels, text)
	}
	for text, want := range map[string]string{
		clean + "1,,no\n": "line 4, column b", clean + "1,2,maybe\n": "third value", clean + "1,no\n": "line 4 has 2 cells",
		"a,b,label\n1,,yes\n2,3,no\n4,5,yes\n": "line 2", clean + "\"1,000\",2,no\n": "decimal mark",
	} {
		_, _, err := input.ParseTable([]byte(text), "")
		assert.ErrorContains(t, err, want, text)
	}
}

func TestAnOversizedTableIsRefused(t *testing.T) {
	for _, text := range []string{strings.Repeat("1,0\n2,1\n", 600_000), strings.Repeat(strings.Repeat("1,", 6_000_000)+"0\n", 2)} {
		_, _, err := input.ParseTable([]byte(text), "")
		assert.ErrorContains(t, err, "up to 1000000 rows and 10000000 cells")
	}
}

func FuzzTable(f *testing.F) {
	for _, seed := range []string{"a,b\n1,2\n3,4", "title\r\n\r\n;a;class\r\n0;1,5;yes\r\n1;2;no", "\xff\xfe1\x00", "\"y\"\tu\n0\t5%\n1\t−1e3\n"} {
		f.Add(seed, "")
	}
	f.Fuzz(func(t *testing.T, text, label string) {
		features, labels, err := input.ParseTable([]byte(text), label)
		if err != nil {
			return
		}
		require.Len(t, features, len(labels))
		require.Subset(t, labels, []float64{-1, 1})
		for _, row := range features {
			require.Len(t, row, len(features[0]))
			require.False(t, slices.ContainsFunc(row, func(x float64) bool { return x-x != 0 }))
		}
	})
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

func TestALineWithAHashIsNotAlwaysAComment(t *testing.T) {
	for _, text := range []string{
		"# made today, by hand\nlabel,a\n0,5\n#1,9\n# a \"note\n1,7\n", "# made today\n# label,a\n0,5\n1,7\n", "#,label,a\n1,0,5\n2,1,7\n",
	} {
		features, labels, err := input.ParseTable([]byte(text), "")
		require.NoError(t, err, text)
		assert.Equal(t, [][]float64{{5}, {7}}, features, text)
		assert.Equal(t, []float64{-1, 1}, labels, text)
	}
	for _, cell := range []string{"#DIV/0!", "#N/A", "#WERT!", "#¡VALOR!", "####"} {
		for _, text := range []string{"a,b,label\n" + cell + ",1,0\n1,2,0\n3,4,1\n", "1,2,0\n" + cell + ",1,0\n3,4,1\n"} {
			_, _, err := input.ParseTable([]byte(text), "")
			assert.ErrorContains(t, err, "line 2", text)
			assert.ErrorContains(t, err, cell, text)
		}
	}
}
