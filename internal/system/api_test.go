package system_test

import (
	"flag"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var release = flag.Bool("release", false, "promise the present Go API for ever, by writing testdata/api again")

func TestReleasedAPIStillCompiles(t *testing.T) {
	paths := publicPackages(t)
	output(t, ".", "go", "build", "./testdata/api")
	if *release { // The old promise has been checked first, so a new one can only add to it.
		source, err := apiSource(loadPackages(t, paths))
		require.NoError(t, err)
		require.NoError(t, os.WriteFile("testdata/api/api.go", source, 0o666))
		output(t, ".", "go", "build", "./testdata/api")
	}
}

// publicPackages returns the import paths of the packages that another module can import.
func publicPackages(t *testing.T) []string {
	t.Helper()
	var paths []string
	listing := output(t, "../..", "go", "list", "-f", `{{if ne .Name "main"}}{{.ImportPath}} {{.Dir}}{{end}}`, "./...")
	for line := range strings.Lines(listing) {
		path, dir, _ := strings.Cut(strings.TrimSpace(line), " ")
		if path == "" || strings.Contains(path+"/", "/internal/") {
			continue
		}
		// Reading the folder keeps go test from reusing a cached pass after a file in it has changed.
		_, err := os.ReadDir(dir)
		require.NoError(t, err)
		paths = append(paths, path)
	}
	return paths
}

// loadPackages reads the types of the packages from the compiler's output.
func loadPackages(t *testing.T, paths []string) []*types.Package {
	t.Helper()
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(strings.TrimSpace(output(t, ".", "go", "list", "-export", "-f", "{{.Export}}", path)))
	})
	var packages []*types.Package
	for _, path := range paths {
		pkg, err := compiled.Import(path)
		require.NoError(t, err)
		packages = append(packages, pkg)
	}
	return packages
}

// smallAPI stands for a release. The cases below change one thing in it.
const smallAPI = `package small
import "moved"
var _ moved.Point
const Risk = 1e-9
const Done Status = "done"
var Err error
type Status string
type Point struct { X, Y float64 }
func (p Point) Norm() float64 { return 0 }
type Rule interface { Judge(p Point) bool }
func Run(r Rule, n int) Point { return Point{} }
func First[R Rule](rules ...R) R { return rules[0] }
`

const movedAPI = `package moved
type Point struct { X, Y float64 }
func (p Point) Norm() float64 { return 0 }
func Run(r interface{ Judge(Point) bool }, n int) Point { return Point{} }
`

// A library holds packages that were checked from source, by import path.
type library map[string]*types.Package

func (l library) Import(path string) (*types.Package, error) { return l[path], nil }

func (l library) add(path, source string) error {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path+".go", source, 0)
	if err != nil {
		return err
	}
	config := types.Config{Importer: l}
	l[path], err = config.Check(path, files, []*ast.File{file}, nil)
	return err
}

func TestAPIProgramTellsBreaksFromOtherChanges(t *testing.T) {
	packages := library{}
	require.NoError(t, packages.add("moved", movedAPI))
	require.NoError(t, packages.add("small", smallAPI))
	program, err := apiSource([]*types.Package{packages["small"]})
	require.NoError(t, err)
	compile := func(t *testing.T, replacements []string) error {
		changed := strings.NewReplacer(replacements...).Replace(smallAPI)
		require.NotEqual(t, smallAPI, changed)
		require.NoError(t, packages.add("small", changed))
		return packages.add("api", string(program))
	}

	for name, replacements := range map[string][]string{
		"a field is removed":           {"X, Y float64", "X float64"},
		"a field changes its type":     {"X, Y float64", "X float64; Y float32"},
		"a field becomes embedded":     {"struct { X, Y float64 }", "struct { moved.Point }"},
		"a struct cannot be compared":  {"X, Y float64", "X, Y float64; Z []int"},
		"a signature changes":          {"n int)", "n int64)"},
		"a function becomes variadic":  {"n int)", "n ...int)"},
		"a function is removed":        {"func Run", "func run"},
		"a constraint narrows":         {"[R Rule]", "[R interface{ Rule; comparable }]"},
		"an interface gains a method":  {"bool }", "bool; Reset() }"},
		"an interface loses a method":  {"Judge(p Point) bool", ""},
		"a method is removed":          {"Norm()", "norm()"},
		"a receiver becomes a pointer": {"(p Point) Norm", "(p *Point) Norm"},
		"a constant changes its value": {`"done"`, `"over"`},
		"a constant gains a type":      {"Risk =", "Risk float64 ="},
		"a variable changes its type":  {"Err error", "Err interface{ error; Code() int }"},
		"an underlying type changes":   {"Status string", "Status int", `"done"`, "1"},
	} {
		t.Run(name, func(t *testing.T) { assert.Error(t, compile(t, replacements)) })
	}
	for name, replacements := range map[string][]string{
		"a field is added":       {"X, Y float64", "X, Y, Z float64"},
		"a method is added":      {"type Rule", "func (Point) Dim() int { return 2 }\ntype Rule"},
		"a parameter is renamed": {"n int)", "count int)"},
		"a type moves behind an alias, and a function forwards": {
			"Point struct { X, Y float64 }", "Point = moved.Point",
			"func (p Point) Norm() float64 { return 0 }", "",
			"return Point{}", "return moved.Run(r, n)",
		},
	} {
		t.Run(name, func(t *testing.T) { assert.NoError(t, compile(t, replacements)) })
	}
}
