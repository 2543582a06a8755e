//go:build unix && !linux

package external

import "syscall"

// endWithParent does nothing here: if this process is killed outright, the program sees only the end of its input.
func endWithParent(*syscall.SysProcAttr) {}
