package slurm_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/internal/slurm"
)

func TestTextStaysTextInTheScript(t *testing.T) {
	const text = `a b'; echo "$HOME" $(echo c) *`
	job := slurm.Job{Program: "/bin/trustwalk", Dir: "/" + text, Shards: 2, CPUs: 1, Partition: text, Time: text, Account: text}
	// This sbatch prints each argument on a line of its own.
	out, err := exec.CommandContext(t.Context(), "sh", "-c", `sbatch() { printf '%s\n' "$@"; }`+"\n"+job.Script(nil)).Output()
	require.NoError(t, err)
	assert.Subset(t, strings.Split(string(out), "\n"), []string{"--chdir=/" + text, "--partition=" + text, "--time=" + text, "--account=" + text})
}
