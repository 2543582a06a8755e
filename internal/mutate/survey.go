package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"go/token"
	"io"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
)

// A span is a stretch of a file. Each end is a line and a column.
type span struct{ From, To [2]int }

func spanOf(from, to token.Position) span {
	return span{From: [2]int{from.Line, from.Column}, To: [2]int{to.Line, to.Column}}
}

func (s span) overlaps(t span) bool {
	return slices.Compare(s.From[:], t.To[:]) < 0 && slices.Compare(t.From[:], s.To[:]) < 0
}

// A test is a top-level test or example, as it runs on the source without faults.
type test struct {
	Name    string
	Seconds float64
	Passes  bool
	Reaches map[string][]span // the blocks that it runs, by import path and file name
}

// keepsRecord reports whether the test only compares a result with a record of it. See package recorded.
func (t test) keepsRecord() bool { return strings.HasPrefix(t.Name, "TestRecorded") }

// turn orders the tests of a package: the cheapest first, and records after all others. So a record gets the credit
// only for a mutant that the package's other tests miss.
func turn(a, b test) int {
	switch {
	case a.keepsRecord() == b.keepsRecord():
		return cmp.Compare(a.Seconds, b.Seconds)
	case a.keepsRecord():
		return 1
	default:
		return -1
	}
}

// A suite holds the tests of a package, in the order in which they are tried.
type suite struct {
	Tests  []test
	Blocks map[string][]span // all blocks, run or not
	pkg    string
	dir    string
	deps   []string
}

// reaching returns the tests that may run the mutant's fault.
func (s suite) reaching(m mutant) []test {
	if s.pkg != m.pkg && !slices.Contains(s.deps, m.pkg) {
		return nil
	}
	file := path.Join(m.pkg, filepath.Base(m.file))
	place := spanOf(m.from, m.to)
	if !slices.ContainsFunc(s.Blocks[file], place.overlaps) {
		place = m.function // Coverage has no block for the condition of a case, or for a declaration.
	}
	return slices.DeleteFunc(slices.Clone(s.Tests), func(t test) bool {
		reaches := place == span{} || slices.ContainsFunc(t.Reaches[file], place.overlaps)
		return !t.Passes || !reaches
	})
}

// survey runs each test alone, to learn what it costs and which code it reaches.
// The suites with the fewest dependencies come first, since they are the cheapest to build.
func survey(ctx context.Context, o options, w io.Writer) ([]suite, error) {
	targets, err := list(ctx, o.root, o.packages...)
	if err != nil {
		return nil, err
	}
	packages, err := list(ctx, o.root, append([]string{"-test"}, strings.Fields(o.tests)...)...)
	if err != nil {
		return nil, err
	}
	var suites []suite
	for _, p := range packages {
		pkg, isTest := strings.CutSuffix(p.ImportPath, ".test")
		s := suite{pkg: pkg, dir: p.Dir}
		for _, dep := range p.Deps {
			s.deps = append(s.deps, strings.Fields(dep)[0]) // A package rebuilt for a test has a second word.
		}
		usesTarget := slices.ContainsFunc(targets, func(t listing) bool { return slices.Contains(s.deps, t.ImportPath) })
		if isTest && usesTarget {
			suites = append(suites, s)
		}
	}
	slices.SortStableFunc(suites, func(a, b suite) int { return cmp.Compare(len(a.deps), len(b.deps)) })

	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(o.jobs)
	for i := range suites {
		group.Go(func() error { return suites[i].measure(ctx, o) })
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	for _, s := range suites {
		seconds := 0.0
		for _, t := range s.Tests {
			seconds += t.Seconds
			if !t.Passes {
				fmt.Fprintf(w, "%s fails in %s without any fault, and is left out.\n", t.Name, s.pkg)
			}
		}
		fmt.Fprintf(w, "%s has %d tests, which take %.1f s.\n", s.pkg, len(s.Tests), seconds)
	}
	return suites, nil
}

var testName = regexp.MustCompile(`(?m)^(Test|Example|Fuzz)\S*$`)

// measure fills in the tests. They are saved under the hash of their binary, and so are run again only after a change.
func (s *suite) measure(ctx context.Context, o options) error {
	scratch, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()

	binary := filepath.Join(scratch, "test")
	built, err := compile(ctx, o.root, s.pkg, binary, "-coverpkg="+strings.Join(o.packages, ","))
	if err != nil {
		return err
	}
	if !built.ok {
		return fmt.Errorf("the tests of %s do not compile:\n%s", s.pkg, built.output)
	}
	code, err := os.ReadFile(binary)
	if err != nil {
		return err
	}
	cache := filepath.Join(o.out, fmt.Sprintf("tests-%x.json", sha256.Sum256(code)))
	saved, err := os.ReadFile(cache)
	if err == nil && json.Unmarshal(saved, s) == nil {
		return nil
	}

	const patience = 900 // CPU-seconds
	names, err := execute(ctx, testCommand(ctx, s.dir, binary, "", patience, "-test.list=."))
	if err != nil {
		return err
	}
	if !names.ok {
		return fmt.Errorf("the tests of %s cannot be listed:\n%s", s.pkg, names.output)
	}
	for _, name := range testName.FindAllString(names.output, -1) {
		// A test may start its own binary again. What that reaches is counted through the same folder.
		counters, err := os.MkdirTemp(scratch, "counters")
		if err != nil {
			return err
		}
		profile := filepath.Join(scratch, name+".cover")
		cmd := testCommand(ctx, s.dir, binary, name, patience, "-test.coverprofile="+profile, "-test.gocoverdir="+counters)
		cmd.Env = append(cmd.Env, "GOCOVERDIR="+counters)
		ran, err := execute(ctx, cmd)
		if err != nil {
			return err
		}
		t := test{Name: name, Seconds: ran.seconds, Passes: ran.ok}
		if ran.ok {
			s.Blocks, t.Reaches, err = readProfile(profile)
			if err != nil {
				return err
			}
		}
		s.Tests = append(s.Tests, t)
	}
	slices.SortStableFunc(s.Tests, turn)
	saved, err = json.Marshal(s)
	if err != nil {
		return err
	}
	return os.WriteFile(cache, saved, 0o644)
}

// readProfile returns all the blocks of a coverage profile, and those that were run.
func readProfile(name string) (all, reached map[string][]span, err error) {
	text, err := os.ReadFile(name)
	if err != nil {
		return nil, nil, err
	}
	all = map[string][]span{}
	reached = map[string][]span{}
	for line := range strings.Lines(string(text)) {
		file, rest, _ := strings.Cut(line, ":")
		if file == "mode" {
			continue
		}
		var s span
		var statements, count int
		_, err := fmt.Sscanf(rest, "%d.%d,%d.%d %d %d", &s.From[0], &s.From[1], &s.To[0], &s.To[1], &statements, &count)
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", name, err)
		}
		all[file] = append(all[file], s)
		if count > 0 {
			reached[file] = append(reached[file], s)
		}
	}
	return all, reached, nil
}
