package cli_test

import (
	"errors"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"testing"

	"github.com/mattn/go-shellwords"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/trustwalk/trustwalk/internal/cli"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"trustwalk": func() { os.Exit(cli.Main()) }})
}

// exits runs a command line, and wants the given exit status.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, not %s", status, args[0])
	}
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata/script", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		"exits": exits,
		// replays runs the first command that the last one printed.
		"replays": func(ts *testscript.TestScript, _ bool, args []string) {
			words, err := shellwords.Parse(regexp.MustCompile(`(?m)^  trustwalk .*`).FindString(ts.ReadFile("stdout")))
			ts.Check(err)
			exits(ts, false, append(args, words...))
		},
	}})
}
