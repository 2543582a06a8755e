package main

import (
	"context"
	"fmt"
	"go/ast"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// A mutant is a source file with one fault.
type mutant struct {
	pkg         string // the import path
	file        string // relative to the root of the module
	source      string // the file without the fault
	kind        string
	from, to    token.Position // the text to replace
	replacement string
	function    span // the enclosing function; zero outside any
}

func (m mutant) name() string {
	return fmt.Sprintf("%s:%d:%d:%s", filepath.ToSlash(m.file), m.from.Line, m.from.Column, m.kind)
}

func (m mutant) text() string {
	return m.source[:m.from.Offset] + m.replacement + m.source[m.to.Offset:]
}

// change shows the fault within its line, as in "if a «< → <=» b {".
func (m mutant) change() string {
	before := m.source[:m.from.Offset]
	before = before[strings.LastIndex(before, "\n")+1:]
	after, _, _ := strings.Cut(m.source[m.to.Offset:], "\n")
	line := before + "«" + m.source[m.from.Offset:m.to.Offset] + " → " + m.replacement + "»" + after
	return strings.Join(strings.Fields(line), " ")
}

// findMutants lists every mutant of the packages, in the order of the source.
func findMutants(ctx context.Context, root string, patterns []string) ([]mutant, error) {
	packages, err := list(ctx, root, append([]string{"-deps", "-export"}, patterns...)...)
	if err != nil {
		return nil, err
	}
	exports := map[string]string{}
	for _, p := range packages {
		exports[p.ImportPath] = p.Export
	}
	fset := token.NewFileSet()
	open := func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) }
	config := types.Config{Importer: importer.ForCompiler(fset, "gc", open)}

	var all []mutant
	for _, p := range packages {
		if p.DepOnly {
			continue
		}
		var files []*ast.File
		var originals []mutant
		for _, name := range p.GoFiles {
			path := filepath.Join(p.Dir, name)
			source, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			file, err := parser.ParseFile(fset, path, source, parser.SkipObjectResolution)
			if err != nil {
				return nil, err
			}
			relative, err := filepath.Rel(root, path)
			if err != nil {
				return nil, err
			}
			files = append(files, file)
			originals = append(originals, mutant{pkg: p.ImportPath, file: relative, source: string(source)})
		}
		info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
		if _, err := config.Check(p.ImportPath, fset, files, info); err != nil {
			return nil, err
		}
		for i, file := range files {
			all = append(all, mutantsOf(fset, file, info, originals[i])...)
		}
	}
	return all, nil
}

func mutantsOf(fset *token.FileSet, file *ast.File, info *types.Info, original mutant) []mutant {
	var all []mutant
	ast.PreorderStack(file, nil, func(node ast.Node, stack []ast.Node) bool {
		for _, f := range faults(node, stack, info) {
			m := original
			m.kind = f.kind
			m.from = fset.Position(f.from)
			m.to = fset.Position(f.to)
			m.replacement = f.replacement
			for _, outer := range stack {
				switch outer.(type) {
				case *ast.FuncDecl, *ast.FuncLit:
					m.function = spanOf(fset.Position(outer.Pos()), fset.Position(outer.End()))
				}
			}
			all = append(all, m)
		}
		return true
	})
	return all
}

// A fault replaces a piece of the source.
type fault struct {
	kind        string
	from, to    token.Pos
	replacement string
}

// swaps lists the operators and names that stand in for one another.
var swaps = []struct {
	kind  string
	pairs map[string]string
}{
	{kind: "boundary", pairs: map[string]string{"<": "<=", "<=": "<", ">": ">=", ">=": ">"}},
	{kind: "comparison", pairs: map[string]string{"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}},
	{kind: "arithmetic", pairs: map[string]string{"+": "-", "-": "+", "*": "/", "/": "*", "%": "/"}},
	{kind: "update", pairs: map[string]string{"+=": "-=", "-=": "+=", "*=": "/=", "/=": "*=", "++": "--", "--": "++"}},
	{kind: "bits", pairs: map[string]string{"<<": ">>", ">>": "<<", "&": "|", "|": "&", "^": "&"}},
	{kind: "logic", pairs: map[string]string{"&&": "||", "||": "&&", "true": "false", "false": "true"}},
	{kind: "extreme", pairs: map[string]string{"min": "max", "max": "min", "Min": "Max", "Max": "Min"}},
}

func swap(at token.Pos, text string) []fault {
	var all []fault
	for _, s := range swaps {
		if other, ok := s.pairs[text]; ok {
			all = append(all, fault{kind: s.kind, from: at, to: at + token.Pos(len(text)), replacement: other})
		}
	}
	return all
}

// faults lists the faults that can be put in a node itself, not in its children.
func faults(node ast.Node, ancestors []ast.Node, info *types.Info) []fault {
	drop := fault{kind: "drop", from: node.Pos(), to: node.End()}
	switch n := node.(type) {
	case *ast.BinaryExpr:
		return swap(n.OpPos, n.Op.String())
	case *ast.Ident:
		return swap(n.Pos(), n.Name)
	case *ast.UnaryExpr:
		if n.Op == token.NOT || n.Op == token.SUB {
			return []fault{{kind: "negation", from: n.OpPos, to: n.OpPos + 1}}
		}
	case *ast.BasicLit:
		return nudge(n, ancestors, info)
	case *ast.IncDecStmt:
		return append(swap(n.TokPos, n.Tok.String()), drop)
	case *ast.AssignStmt:
		if n.Tok != token.DEFINE {
			return append(swap(n.TokPos, n.Tok.String()), drop)
		}
	case *ast.ExprStmt, *ast.BranchStmt, *ast.DeferStmt:
		return []fault{drop}
	}
	return nil
}

// nudge makes an integer larger by one, and a real number larger by a tenth, or 0.1 if it is zero.
// The argument of math.Inf matters by its sign alone, so that is changed.
func nudge(literal *ast.BasicLit, ancestors []ast.Node, info *types.Info) []fault {
	if literal.Kind != token.INT && literal.Kind != token.FLOAT {
		return nil
	}
	var signed ast.Expr = literal // In -1.5, only the whole has the type that its place asks for.
	parent := ancestors[len(ancestors)-1]
	if unary, ok := parent.(*ast.UnaryExpr); ok {
		signed = unary
		parent = ancestors[len(ancestors)-2]
	}
	t := info.Types[signed]
	basic, _ := t.Type.Underlying().(*types.Basic)
	call, _ := parent.(*ast.CallExpr)
	f := fault{kind: "constant", from: literal.Pos(), to: literal.End()}
	switch {
	case call != nil && types.ExprString(call.Fun) == "math.Inf":
		f.replacement = "(-" + literal.Value + ")"
	case basic != nil && basic.Info()&types.IsInteger != 0:
		f.replacement = "(" + literal.Value + " + 1)"
	case constant.Sign(t.Value) == 0:
		f.replacement = "0.1"
	default:
		f.replacement = "(" + literal.Value + " * 1.1)"
	}
	return []fault{f}
}
