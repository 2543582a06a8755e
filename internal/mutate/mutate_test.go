package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEachKindOfFaultIsMade(t *testing.T) {
	for statement, want := range map[string][]string{
		"return x < y":           {"return x <= y", "return x >= y"},
		"return a && !b":         {"return a || !b", "return a && b"},
		"return 2 * x":           {"return 2 / x", "return (2 * 1.1) * x"},
		"return max(x, -2)":      {"return min(x, -2)", "return max(x, 2)", "return max(x, -(2 * 1.1))"},
		"return math.Inf(1)":     {"return math.Inf((-1))"},
		"return n << 2":          {"return n >> 2", "return n << (2 + 1)"},
		"return x == 0":          {"return x != 0", "return x == 0.1"},
		"x += y; return true":    {"x -= y; return true", "; return true", "x += y; return false"},
		"n++; return n":          {"n--; return n", "; return n"},
		"print(n); return n":     {"; return n"},
		`z := "1 + 1"; return z`: nil,
	} {
		const head, tail = "package p; var math struct{ Inf func(int) float64 }; " +
			"func f(x, y float64, n int, a, b bool) any { ", " }"
		source := head + statement + tail
		fset := token.NewFileSet()
		file, err := parser.ParseFile(fset, "p.go", source, 0)
		require.NoError(t, err)
		info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
		_, err = new(types.Config).Check("p", fset, []*ast.File{file}, info)
		require.NoError(t, err)

		var got []string
		for _, m := range mutantsOf(fset, file, info, mutant{source: source}) {
			got = append(got, strings.TrimSuffix(strings.TrimPrefix(m.text(), head), tail))
		}
		assert.Equal(t, want, got, statement)
	}
}

func TestOnlyTestsThatMayReachAFaultAreRun(t *testing.T) {
	lines := func(from, to int) span { return span{From: [2]int{from, 1}, To: [2]int{to, 9}} }
	reach := func(spans ...span) map[string][]span { return map[string][]span{"m/a/a.go": spans} }
	s := suite{pkg: "m/b", deps: []string{"m/a"}, Blocks: reach(lines(2, 3), lines(5, 6)), Tests: []test{
		{Name: "first", Passes: true, Reaches: reach(lines(2, 3))},
		{Name: "second", Passes: true, Reaches: reach(lines(5, 6))},
		{Name: "neither", Passes: true},
		{Name: "broken", Reaches: reach(lines(2, 3))},
	}}
	names := func(pkg string, line int, function span) []string {
		m := mutant{pkg: pkg, file: "a/a.go", function: function}
		m.from = token.Position{Line: line, Column: 2}
		m.to = token.Position{Line: line, Column: 3}
		var all []string
		for _, t := range s.reaching(m) {
			all = append(all, t.Name)
		}
		return all
	}
	assert.Equal(t, []string{"first"}, names("m/a", 3, lines(1, 7)))
	assert.Equal(t, []string{"first", "second"}, names("m/a", 4, lines(1, 7)), "between two blocks")
	assert.Equal(t, []string{"first", "second", "neither"}, names("m/a", 9, span{}), "outside any function")
	assert.Empty(t, names("m/c", 9, span{}), "in a package that is not imported")
}

func TestASmallModuleIsJudgedResumedAndLeftUnchanged(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no POSIX shell")
	}
	const source = `package a

func Sum(x, y int) int { return x + y }

func Product(x, y int) int { return x * y }

func Join(x, y string) string { return x + y }

func Half(x, two int) int { return x / two }
`
	root := t.TempDir()
	for name, text := range map[string]string{
		"go.mod": "module m\n\ngo 1.26\n",
		"a/a.go": source,
		"b/b_test.go": `package b
import ("m/a"; "testing")
func TestRecordedSum(t *testing.T) { if a.Sum(2, 3) != 5 { t.Fail() } }
func TestRecordedHalf(t *testing.T) { if a.Half(8, 2) != 4 { t.Fail() } }
func TestSum(t *testing.T) { if a.Sum(2, 3) != 5 { t.Fail() } }
func TestProduct(t *testing.T) { if a.Product(2, 1) != 2 { t.Fail() } }
func TestBroken(t *testing.T) { a.Product(1, 1); t.Fail() }
`,
	} {
		path := filepath.Join(root, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o755))
		require.NoError(t, os.WriteFile(path, []byte(text), 0o644))
	}
	o := options{root: root, packages: []string{"./a"}, tests: "./...", out: t.TempDir(), count: 4, jobs: 2, budget: 60}
	var first, second strings.Builder
	require.NoError(t, run(t.Context(), o, &first))
	assert.Contains(t, first.String(), "TestBroken fails in m/b without any fault")
	assert.Contains(t, first.String(), "a/a.go:3:35:arithmetic: m/b.TestSum")
	assert.Contains(t, first.String(), "a/a.go:7:42:arithmetic: it does not compile")
	assert.Contains(t, first.String(), "return x «* → /» y")
	assert.Contains(t, first.String(), "caught 2 of 3 mutants")
	assert.Contains(t, first.String(), "It took a record to catch 1 of them.")

	o.again = true
	require.NoError(t, run(t.Context(), o, &second))
	assert.NotContains(t, second.String(), "TestSum", "a mutant that was caught is not tried again")
	assert.Contains(t, second.String(), "a/a.go:5:39:arithmetic: every test that reaches it passes")
	assert.Contains(t, second.String(), "caught 2 of 3 mutants")

	after, err := os.ReadFile(filepath.Join(root, "a", "a.go"))
	require.NoError(t, err)
	assert.Equal(t, source, string(after))

	o.only = "a/b.go"
	assert.ErrorContains(t, run(t.Context(), o, io.Discard), "no such mutant")
}
