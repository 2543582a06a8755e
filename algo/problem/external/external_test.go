package external_test

import (
	"bufio"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/problem/external"
)

// TestMain lets the test binary play the program.
func TestMain(m *testing.M) {
	if len(os.Args) > 2 && os.Args[1] == "play" {
		play(os.Args[2], os.Args[3:])
		return
	}
	m.Run()
}

func command(role string, args ...string) []string {
	self, err := os.Executable()
	if err != nil {
		panic(err)
	}
	return append([]string{self, "play", role}, args...)
}

func play(role string, args []string) {
	in := bufio.NewScanner(os.Stdin)
	switch role {
	case "last": // f is the last coordinate
		for in.Scan() {
			fields := strings.Split(in.Text(), " ")
			fmt.Println(fields[len(fields)-1])
		}
	case "say": // each argument is one answer
		for _, answer := range args {
			in.Scan()
			fmt.Print(answer)
		}
		in.Scan()
	case "crash":
		fmt.Fprint(os.Stderr, strings.Repeat("chatter\n", 50_000), "out of fuel\n")
		os.Exit(7)
	case "farewell":
		play("last", nil)
		fmt.Println(0)
	case "parent": // answers with the id of a child that holds the pipes, and ignores the end of its input
		argv := command("deaf")
		child := exec.Command(argv[0], argv[1:]...)
		child.Stdin, child.Stdout, child.Stderr = os.Stdin, os.Stdout, os.Stderr
		if in.Scan(); child.Start() == nil {
			fmt.Println(child.Process.Pid)
		}
		if len(args) == 0 {
			play("deaf", nil)
		}
	case "own id": // answers with its process id, and ignores the end of its input
		in.Scan()
		fmt.Println(os.Getpid())
		play("deaf", nil)
	case "owner": // passes on the answer of a program of its own, and ends without closing that
		in.Scan()
		if p, err := external.Start(context.Background(), command("own id"), 1, time.Minute); err == nil {
			fmt.Println(p.Value([]float64{0}))
		}
	case "deaf":
		time.Sleep(2 * time.Minute)
	}
}

func start(t *testing.T, argv []string, n int, limit time.Duration) *external.Program {
	t.Helper()
	p, err := external.Start(t.Context(), argv, n, limit)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, p.Close()) })
	return p
}

func TestPointsArriveInFullPrecision(t *testing.T) {
	p := start(t, command("last"), 2, time.Minute)
	for _, v := range []float64{math.Pi, -1. / 3, 5e-324, math.MaxFloat64} {
		assert.Equal(t, v, p.Value([]float64{1, v}))
	}
	assert.NoError(t, p.Close())
	assert.NoError(t, p.Err())
	assert.True(t, math.IsNaN(p.Value([]float64{1, 1})))
	assert.ErrorContains(t, p.Err(), "closed")
}

func TestSpellingsOfAValue(t *testing.T) {
	p := start(t, command("say", "\ufeff 1.5 \r\n", "NaN\n", "-nan\n", "inf\n", "-Infinity\n", "1E999\n"), 1, time.Minute)
	for _, want := range []string{"1.5", "NaN", "NaN", "+Inf", "-Inf", "+Inf"} {
		assert.Equal(t, want, fmt.Sprint(p.Value([]float64{0})))
	}
	assert.NoError(t, p.Err())
}

func TestFortranNumbers(t *testing.T) {
	for text, want := range map[string]float64{
		"  0.79D+02": 79, "9.99+119": 9.99e119, "-.5-100": -.5e-100, "1d3": 1000, "1.5Q-0002": 0.015,
		"   2.5000000000000000     ": 2.5, "+Infinity": math.Inf(1), "0.1+4932": math.Inf(1),
	} {
		p := start(t, command("say", text+"\n"), 1, time.Minute)
		assert.Equal(t, want, p.Value([]float64{0}), text)
	}
}

func TestFaultsAreNamedAndFinal(t *testing.T) {
	for want, argv := range map[string][]string{
		"(?s)exit status 7.*out of fuel$": command("crash"),
		"exit status 0":                   command("quit"),
		`"hello", which is not a number`:  command("say", "hello\n", "1\n"),
		`"0,5", which is not a number`:    command("say", "0,5\n"),
		`"2024-100", which is not`:        command("say", "2024-100\n"),
		`"1.5-2", which is not`:           command("say", "1.5-2\n"),
		"does not fit its format":         command("say", " ******\n"),
		"more lines":                      command("say", "1\n2\n"),
		`asked for, near "3"`:             command("say", "3\n\n"),
		"not a number$":                   command("say", "?\n"),
		"too long":                        command("say", strings.Repeat("1", 5000)),
	} {
		p := start(t, argv, 1, time.Minute)
		assert.True(t, math.IsNaN(p.Value([]float64{0})) && math.IsNaN(p.Value([]float64{0})), want)
		require.Error(t, p.Err(), want)
		assert.Regexp(t, want, p.Err().Error())
		assert.Less(t, len(p.Err().Error()), 3000)
	}
}

func TestTheLineOfAValueMayHave4096Bytes(t *testing.T) {
	longest := strings.Repeat(" ", 4094) + "7\n"
	p := start(t, command("say", longest, " "+longest), 1, time.Minute)
	assert.Equal(t, 7.0, p.Value([]float64{0}))
	assert.True(t, math.IsNaN(p.Value([]float64{0})))
	assert.ErrorContains(t, p.Err(), "too long for a value: over 4096 bytes")
}

func TestAFaultIsStillTheCauseAfterClosing(t *testing.T) {
	p := start(t, command("say", "hello\n"), 3, time.Minute)
	assert.Equal(t, 3, p.Dim())
	p.Value([]float64{0, 0, 0})
	assert.NoError(t, p.Close())
	assert.True(t, math.IsNaN(p.Value([]float64{0, 0, 0})))
	assert.ErrorContains(t, p.Err(), "not a number")
}

func TestAProgramThatNeverReadsTimesOut(t *testing.T) {
	for _, n := range []int{1, 1 << 20} { // the long line fills the pipe
		p := start(t, command("deaf"), n, 20*time.Millisecond)
		assert.True(t, math.IsNaN(p.Value(make([]float64, n))))
		assert.ErrorContains(t, p.Err(), "flush")
	}
}

func TestALateExtraLineIsReportedByClose(t *testing.T) {
	p := start(t, command("farewell"), 1, time.Minute)
	assert.Equal(t, 3.0, p.Value([]float64{3}))
	assert.ErrorContains(t, p.Close(), "out of step")
	assert.ErrorContains(t, p.Err(), "out of step")
}

func TestCancellationEndsAnEvaluation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	p, err := external.Start(ctx, command("deaf"), 1, time.Hour)
	require.NoError(t, err)
	time.AfterFunc(10*time.Millisecond, cancel)
	assert.True(t, math.IsNaN(p.Value([]float64{0})))
	assert.ErrorIs(t, p.Err(), context.Canceled)
	assert.NoError(t, p.Close())
}

func TestBadArguments(t *testing.T) {
	for want, c := range map[string]struct {
		argv  []string
		n     int
		limit time.Duration
	}{
		"empty": {nil, 1, 1}, "dimension": {command("last"), 0, 1}, "time limit": {command("last"), 1, 0},
		"cannot start": {[]string{t.TempDir() + "/absent"}, 1, 1},
	} {
		_, err := external.Start(t.Context(), c.argv, c.n, c.limit)
		assert.ErrorContains(t, err, want)
	}
}

func ExampleStart() {
	argv := command("last") // in real use, such as []string{"python3", "-u", "f.py"}
	p, err := external.Start(context.Background(), argv, 2, time.Minute)
	if err != nil {
		panic(err)
	}
	fmt.Println(p.Value([]float64{3, 0.25}), p.Err(), p.Close())
	// Output: 0.25 <nil> <nil>
}
