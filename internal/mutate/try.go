package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// try runs the tests that reach a mutant until one fails, beginning with those of its own package.
func try(ctx context.Context, o options, m mutant, suites []suite) (result, error) {
	r := result{Name: m.name(), Change: m.change(), Outcome: survived, Detail: "no test reaches it"}
	scratch, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return r, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()

	overlay, err := writeOverlay(scratch, filepath.Join(o.root, m.file), m.text())
	if err != nil {
		return r, err
	}
	build := exec.CommandContext(ctx, "go", "build", overlay, "-o", os.DevNull, m.pkg)
	build.Dir = o.root
	built, err := execute(ctx, build)
	if err != nil {
		return r, err
	}
	r.Seconds = built.seconds
	if !built.ok {
		r.Outcome = invalid
		r.Detail = "it does not compile"
		return r, nil
	}

	if own := slices.IndexFunc(suites, func(s suite) bool { return s.pkg == m.pkg }); own >= 0 {
		suites = slices.Concat(suites[own:own+1], suites[:own], suites[own+1:])
	}
	binary := filepath.Join(scratch, "test")
	for _, s := range suites {
		for i, t := range s.reaching(m) {
			if r.Seconds > o.budget {
				r.Detail = "the budget ran out in " + s.pkg
				return r, nil
			}
			if i == 0 {
				built, err := compile(ctx, o.root, s.pkg, binary, overlay)
				if err != nil {
					return r, err
				}
				r.Seconds += built.seconds
				if !built.ok {
					r.Outcome = invalid
					r.Detail = fmt.Sprintf("the tests of %s do not compile with it", s.pkg)
					return r, nil
				}
			}
			ran, err := execute(ctx, testCommand(ctx, s.dir, binary, t.Name, 5+int(4*t.Seconds)))
			if err != nil {
				return r, err
			}
			r.Seconds += ran.seconds
			if !ran.ok {
				r.Outcome = caught
				r.Detail = s.pkg + "." + t.Name
				r.ByRecord = t.keepsRecord()
				if ran.killed {
					r.Detail += " ran out of time"
				}
				return r, nil
			}
			r.Detail = "every test that reaches it passes"
		}
	}
	return r, nil
}

// writeOverlay returns the flag that makes the go command read text in place of the file.
func writeOverlay(scratch, file, text string) (string, error) {
	source := filepath.Join(scratch, "mutant.go")
	if err := os.WriteFile(source, []byte(text), 0o644); err != nil {
		return "", err
	}
	table, err := json.Marshal(map[string]map[string]string{"Replace": {file: source}})
	if err != nil {
		return "", err
	}
	overlay := filepath.Join(scratch, "overlay.json")
	return "-overlay=" + overlay, os.WriteFile(overlay, table, 0o644)
}
