package external

import "syscall"

// endWithParent has the program sent SIGTERM even if this process is killed outright.
func endWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGTERM }
