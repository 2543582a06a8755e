//go:build !unix

package external

import (
	"os"
	"os/exec"
)

// Without process groups only the program itself is ended.

func isolate(*exec.Cmd) {}

func killGroup(*os.Process) {}
