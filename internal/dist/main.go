// Dist builds what is handed out. It needs Go and a checkout, and nothing else.
//
//	go run ./internal/dist lab        # the lab as one HTML file
//	go run ./internal/dist archives   # static binaries for Linux, macOS and Windows, with checksums
//
// Both write into the checkout's folder dist, or into that of -out. With -targets, archives builds only some systems.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
)

const usage = "usage: go run ./internal/dist lab|archives [-out DIR] [-targets SYSTEM/PROCESSOR,...]"

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "dist:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, report io.Writer) error {
	if len(args) == 0 || args[0] != "lab" && args[0] != "archives" {
		return errors.New(usage)
	}
	flags := flag.NewFlagSet(args[0], flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	out := flags.String("out", "", "")
	targets := usualTargets
	if args[0] == "archives" {
		flags.StringVar(&targets, "targets", usualTargets, "")
	}
	if err := flags.Parse(args[1:]); err != nil {
		return fmt.Errorf("%w\n%s", err, usage)
	}
	if flags.NArg() > 0 {
		return fmt.Errorf("unexpected argument %q\n%s", flags.Arg(0), usage)
	}
	root, err := goCommand(ctx, "", nil, "list", "-m", "-f", "{{.Dir}}", "github.com/trustwalk/trustwalk")
	if err != nil {
		return err
	}
	b := builder{root: root, out: *out, report: report}
	if b.out == "" {
		b.out = filepath.Join(root, "dist")
	}
	if err := os.MkdirAll(b.out, 0o777); err != nil {
		return err
	}
	if args[0] == "lab" {
		return b.lab(ctx)
	}
	return b.archives(ctx, strings.Split(targets, ","))
}

// builder builds from the checkout at root into the folder out.
type builder struct {
	root, out string
	report    io.Writer
}

// compile returns a static program for a target such as "linux/amd64", without the paths of this machine.
func (b builder) compile(ctx context.Context, target, pkg string) ([]byte, error) {
	dir, err := os.MkdirTemp("", "trustwalk-dist")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // What is left of a temporary folder does no harm.
	system, processor, _ := strings.Cut(target, "/")
	program := filepath.Join(dir, "program")
	env := []string{"GOOS=" + system, "GOARCH=" + processor, "CGO_ENABLED=0"}
	_, err = goCommand(ctx, b.root, env, "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", program, pkg)
	if err != nil {
		return nil, err
	}
	return os.ReadFile(program)
}

func (b builder) save(name string, content []byte) error {
	path := filepath.Join(b.out, name)
	if err := os.WriteFile(path, content, 0o666); err != nil {
		return err
	}
	fmt.Fprintf(b.report, "%s (%d kB)\n", path, (len(content)+999)/1000)
	return nil
}

// goCommand runs go in a folder, with additions to the environment, and returns what it prints.
func goCommand(ctx context.Context, dir string, env []string, args ...string) (string, error) {
	var complaints strings.Builder
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), env...)
	cmd.Stderr = &complaints
	printed, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, strings.TrimSpace(complaints.String()))
	}
	return strings.TrimSpace(string(printed)), nil
}
