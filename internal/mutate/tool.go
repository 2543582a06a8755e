package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"time"
)

// A listing is what "go list" says of a package.
type listing struct {
	ImportPath string
	Dir        string
	Export     string
	ForTest    string
	DepOnly    bool
	GoFiles    []string
	Deps       []string
}

func list(ctx context.Context, root string, args ...string) ([]listing, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, "go", append([]string{"list", "-json"}, args...)...)
	cmd.Dir = root
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w: %s", err, &stderr)
	}
	var all []listing
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var l listing
		if err := decoder.Decode(&l); err != nil {
			return nil, err
		}
		all = append(all, l)
	}
	return all, nil
}

// An exit tells how a program ended.
type exit struct {
	ok      bool
	killed  bool
	seconds float64 // of CPU time, with that of its children
	output  string
}

// execute runs cmd. A program that fails is no error, but one that cannot start or is interrupted is.
func execute(ctx context.Context, cmd *exec.Cmd) (exit, error) {
	cmd.WaitDelay = time.Second
	out, err := cmd.CombinedOutput()
	if ctx.Err() != nil {
		return exit{}, ctx.Err()
	}
	state := cmd.ProcessState
	if state == nil {
		return exit{}, err
	}
	return exit{
		ok:      state.Success(),
		killed:  !state.Exited(),
		seconds: (state.UserTime() + state.SystemTime()).Seconds(),
		output:  string(out),
	}, nil
}

// compile writes the test binary of a package.
func compile(ctx context.Context, root, pkg, binary string, flags ...string) (exit, error) {
	args := append([]string{"test", "-c", "-vet=off", "-ldflags=-s -w", "-o", binary}, flags...)
	cmd := exec.CommandContext(ctx, "go", append(args, pkg)...)
	cmd.Dir = root
	cmd.Env = append(os.Environ(), "GOGC=800") // The compiler spends much of its time collecting garbage.
	return execute(ctx, cmd)
}

// testCommand runs one test of a binary, within 4 GiB and the given CPU time. The limit on wall time is there for
// deadlocks, and is wide enough that a busy machine does not reach it.
func testCommand(ctx context.Context, dir, binary, name string, seconds int, flags ...string) *exec.Cmd {
	const script = `ulimit -t "$0"; ulimit -d 4194304; exec "$@"`
	args := []string{
		"-c", script, strconv.Itoa(seconds), binary,
		"-test.run=^" + name + "$",
		"-test.failfast",
		fmt.Sprintf("-test.timeout=%ds", 20*seconds),
	}
	cmd := exec.CommandContext(ctx, "sh", append(args, flags...)...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "RAPID_NOFAILFILE=true", "RAPID_SHRINKTIME=0s") // Rapid must not write in the tree.
	return cmd
}
