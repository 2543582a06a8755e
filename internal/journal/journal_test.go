package journal

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/minimize"
)

var (
	search = Search{Objective: "x+y", X0: []float64{1, 2}}
	values = []minimize.Evaluation{
		{X: []float64{1, 2}, F: 1.0 / 3},
		{X: []float64{5e-324, -math.MaxFloat64}, F: math.NaN()},
		{X: []float64{math.Pi, 0}, F: math.Inf(1)},
		{X: []float64{0.1, 1e22}, F: math.Inf(-1)},
	}
)

// save opens the journal, adds values to it and closes it.
func save(t *testing.T, dir string, s Search, more ...minimize.Evaluation) *Journal {
	t.Helper()
	j, err := Open(dir, s)
	require.NoError(t, err)
	for _, e := range more {
		require.NoError(t, j.Save(e))
	}
	require.NoError(t, j.Close())
	return j
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func TestAFileCutAtAnyByteKeepsItsWholeRows(t *testing.T) {
	dir := t.TempDir()
	path := save(t, dir, search, values...).Path
	whole := read(t, path)
	rows := -1
	for cut := range len(whole) + 1 {
		if cut > 0 && whole[cut-1] == '\n' {
			rows++
		}
		require.NoError(t, os.WriteFile(path, []byte(whole[:cut]), 0o666))
		kept := max(rows, 0)
		j := save(t, dir, search, values[kept:]...)
		require.Equal(t, fmt.Sprint(values[:kept]), fmt.Sprint(j.Known), cut)
		require.Equal(t, whole, read(t, path), cut)
	}
}

func TestValuesOfAnotherSearchAreSetAsideAndComeBack(t *testing.T) {
	for _, other := range []Search{
		{Objective: "x-y", X0: search.X0},
		{Objective: "x+y", X0: []float64{1, 3}},
		{Objective: "x+y", X0: search.X0, Seed: 2},
		{Objective: "x+y", X0: search.X0, Checksums: []string{"edited"}},
	} {
		dir := t.TempDir()
		before := read(t, save(t, dir, search, values...).Path)

		j := save(t, dir, other, values[0])
		assert.Empty(t, j.Known)
		assert.Equal(t, before, read(t, j.SetAside))

		assert.Len(t, save(t, dir, search).Known, len(values))
		assert.Len(t, save(t, dir, other).Known, 1)
	}
}

func TestWhatIsNotUnderstoodIsLeftAlone(t *testing.T) {
	const start = "evaluation,f,x1,x2\n1,2,3,4\n"
	for cause, text := range map[string]string{
		`line 3 has "oops" for f`: start + "2,oops,3,4\n3,2,3,4\ntorn",
		`line 3 has "NaN" for x2`: start + "2,2,3,NaN\n",
		"line 3: wrong number":    start + "2,2,3\n",
		"line 1 holds more":       "evaluation,f,x1,x2\r1,2,3,4\r",
		"line 1 must be":          "evaluation,f,x1\n1,2,3\n",
	} {
		dir := t.TempDir()
		path := save(t, dir, search).Path
		require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
		_, err := Open(dir, search)
		assert.ErrorContains(t, err, cause)
		assert.Equal(t, text, read(t, path))
	}
	for _, name := range []string{Name, stem + ".json"} {
		path := filepath.Join(t.TempDir(), name)
		require.NoError(t, os.WriteFile(path, []byte("{}"), 0o666))
		_, err := Open(filepath.Dir(path), search)
		assert.ErrorContains(t, err, "does not say whose values")
		assert.Equal(t, "{}", read(t, path))
	}
}

// full takes half of what is written to it.
type full struct{ file }

func (f full) Write(b []byte) (int, error) {
	n, _ := f.file.Write(b[:len(b)/2])
	return n, syscall.ENOSPC
}

func TestAFullDisk(t *testing.T) {
	dir := t.TempDir()
	j, err := Open(dir, search)
	require.NoError(t, err)
	require.NoError(t, j.Save(values[0]))
	j.file = full{file: j.file}
	err = j.Save(minimize.Evaluation{X: []float64{7, 8}, F: 0.125})
	assert.ErrorIs(t, err, syscall.ENOSPC)
	assert.ErrorContains(t, err, "\n2,0.125,7,8")
	require.NoError(t, j.Close())
	assert.Equal(t, values[:1], save(t, dir, search).Known)
}
