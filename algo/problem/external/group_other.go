//go:build !unix

package external

import (
	"os"
	"os/exec"
)

// Without process groups and signals, the end of its input is all the warning that the program gets,
// and only the program itself is ended.

func isolate(*exec.Cmd) {}

func askToEnd(*os.Process) {}

func killGroup(*os.Process) {}

func groupRuns(*os.Process) bool { return false }
