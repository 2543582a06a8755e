//go:build unix

package external

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate gives the program a process group of its own, so that its children can be found.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	endWithParent(cmd.SysProcAttr)
}

// The signals below fail only if nothing is left to get them.

// askToEnd sends SIGTERM to the program and its children, and wakes any that are suspended.
func askToEnd(p *os.Process) {
	_ = syscall.Kill(-p.Pid, syscall.SIGTERM)
	_ = syscall.Kill(-p.Pid, syscall.SIGCONT)
}

func killGroup(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGKILL) }

// groupRuns reports whether any of the program's children is left, once it has itself ended.
func groupRuns(p *os.Process) bool { return syscall.Kill(-p.Pid, 0) == nil }
