//go:build slurm && unix

package system_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const slurmConf = `ClusterName=local
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$D/munge.sock
StateSaveLocation=$D/state
SlurmdSpoolDir=$D/spool
SlurmctldPidFile=$D/ctld.pid
SlurmdPidFile=$D/d.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
MaxArraySize=4
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=1000
PartitionName=debug Nodes=localhost Default=YES Hidden=YES
`

// startSlurm runs a one-node cluster on loopback for the length of the test. It needs root.
func startSlurm(t *testing.T) {
	dir, err := os.MkdirTemp("", "slurm")
	require.NoError(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	require.NoError(t, os.Chmod(dir, 0o755))
	expand := strings.NewReplacer("$D", dir).Replace
	require.NoError(t, os.WriteFile(filepath.Join(dir, "slurm.conf"), []byte(expand(slurmConf)), 0o644))
	t.Setenv("SLURM_CONF", filepath.Join(dir, "slurm.conf"))
	// Leave the stand-in for scontrol out of the path.
	require.NoError(t, os.Symlink(program, filepath.Join(dir, "trustwalk")))
	t.Setenv("PATH", strings.Replace(os.Getenv("PATH"), filepath.Dir(program), dir, 1))
	output(t, dir, "mkdir", "state", "spool")
	output(t, dir, "mungekey", "-c", "-k", filepath.Join(dir, "munge.key"))
	daemon := func(line string) {
		args := strings.Fields(expand(line))
		cmd := exec.Command(args[0], args[1:]...)
		require.NoError(t, cmd.Start())
		t.Cleanup(func() { _ = cmd.Process.Signal(syscall.SIGTERM); _ = cmd.Wait() })
	}
	daemon("munged -F --socket=$D/munge.sock --key-file=$D/munge.key --pid-file=$D/munge.pid --seed-file=$D/munge.seed --origin=127.0.0.1")
	await(t, func() bool { _, err := os.Stat(filepath.Join(dir, "munge.sock")); return err == nil })
	daemon("slurmctld -D")
	daemon("slurmd -D -N localhost")
	poll(t, "idle", "sinfo", "--all", "--noheader", "--format=%t")
}

func poll(t *testing.T, want string, args ...string) {
	t.Helper()
	require.Eventually(t, func() bool {
		out, err := exec.Command(args[0], args[1:]...).Output()
		return err == nil && strings.TrimSpace(string(out)) == want
	}, 5*time.Minute, 200*time.Millisecond, args)
}

func TestSlurmArrayWithATaskKilledHalfway(t *testing.T) {
	startSlurm(t)
	whole, cluster := t.TempDir(), filepath.Join(t.TempDir(), "it's a $(folder)")
	args := strings.Fields("trustwalk sweep --p 0.48,0.5 --runs 8000 --no-skip --noise 0.1 --out")
	output(t, ".", append(args, whole)...)
	resubmit := append(args, cluster, "--partition", "debug", "--time", "10", "--mem", "400M", "--json", "--slurm")
	args = slices.Concat(resubmit, []string{"4"}) // They take two arrays.

	array := regexp.MustCompile(`"array_job": "(\d+)"`).FindStringSubmatch(output(t, ".", args...))[1]
	again := exec.Command(args[0], args[1:]...)
	require.Error(t, again.Run())
	assert.Equal(t, 2, again.ProcessState.ExitCode(), "a second submission while the first is at work")
	victim := filepath.Join(cluster, "shards", "2-of-4")
	await(t, func() bool { return pieces(victim) >= 20 })
	output(t, ".", "scancel", "--full", "--signal=KILL", array+"_2")
	poll(t, "", "squeue", "--all", "--noheader")
	require.Less(t, pieces(victim), pieces(filepath.Join(cluster, "shards", "1-of-4")))
	require.NoFileExists(t, filepath.Join(cluster, "results.json"))

	// What is left of shard 2 of 4 falls to shard 2 of 2.
	assert.Regexp(t, `"shards": \[\s+2\s+\]`, output(t, ".", append(resubmit, "2")...))
	poll(t, "", "squeue", "--all", "--noheader")
	sameResults(t, whole, cluster)
}
