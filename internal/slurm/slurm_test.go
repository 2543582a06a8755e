package slurm_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/internal/slurm"
)

// obey runs a script in which sbatch is the given shell function.
func obey(t *testing.T, sbatch, script string) []string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "sh", "-c", "exec 3>&1\nsbatch() { "+sbatch+"; }\n"+script).Output()
	require.NoError(t, err)
	return strings.Split(strings.TrimSpace(string(out)), "\n")
}

func TestTextStaysTextInTheScript(t *testing.T) {
	const text = `a b'; echo "$HOME" $(echo c) *`
	job := slurm.Job{
		Program: "/bin/trustwalk", Dir: "/" + text, Shards: 2, CPUs: 1,
		Partition: text, Time: text, Account: text, Memory: text,
	}
	assert.Subset(t, obey(t, `printf '%s\n' "$@"`, job.Script(nil)),
		[]string{"--chdir=/" + text, "--partition=" + text, "--time=" + text, "--account=" + text, "--mem=" + text})
}

func TestArraysStayWithinTheLimits(t *testing.T) {
	const showArrays = `for a; do case $a in --array=*|--dependency=*) echo "${a#*=}" >&3;; esac; done; echo '7;cluster'`
	for want, c := range map[string]struct {
		limits slurm.Limits
		shards []int
	}{
		"1,999-1000 1-2 1000 afterok:7:7:7": {limits: slurm.DefaultLimits(), shards: []int{1, 999, 1000, 1001, 1002, 9000}},
		"1-2 1-2 1 afterok:7:7:7": {
			limits: slurm.Limits{MaxArraySize: 1001, MaxArrayTasks: 2}, shards: []int{1, 2, 3, 4, 5},
		},
	} {
		job := slurm.Job{Program: "trustwalk", Shards: 9000, CPUs: 1, Limits: c.limits}
		printed := obey(t, showArrays, job.Script(c.shards))
		assert.Equal(t, want+" 7;cluster", strings.Join(printed, " "))
	}
}
