//go:build unix

package external

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate gives the program a process group of its own, so that its children can be found.
func isolate(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

// killGroup ends what the program has left running.
func killGroup(p *os.Process) {
	_ = syscall.Kill(-p.Pid, syscall.SIGKILL) // as a rule nothing is left
}
