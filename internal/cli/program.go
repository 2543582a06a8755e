package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/mattn/go-shellwords"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/internal/shell"
)

func parseDuration(text string) (time.Duration, error) {
	d, err := time.ParseDuration(input.Trim(text))
	if seconds, errNumber := input.Number(text); errNumber == nil {
		d, err = time.Duration(min(seconds, 1e9)*float64(time.Second)), nil
	}
	if err != nil || d <= 0 {
		return 0, fmt.Errorf("%q is not a positive time such as 30s or 5m", text)
	}
	return d, nil
}

// program reads a flag that holds a program with its arguments. In an experiment file, a word that names a
// file beside it means that file. The flag is then rewritten, so that the stored recipe finds the file too.
func (fs *flags) program(name string) []string {
	f := fs.get(name)
	dir := filepath.Dir(f.file)
	return read(fs, name, func(text string) ([]string, error) {
		words := []string{text}
		if !isFile(text) && !isFile(filepath.Join(dir, text)) { // a path alone needs no quotes
			var err error
			words, err = splitCommand(text, runtime.GOOS)
			if err != nil {
				return nil, err
			}
		}
		found := findFiles(words, dir)
		if !slices.Equal(found, words) {
			f.text = shell.Join(found...)
		}
		return found, nil
	})
}

// splitCommand splits a command into words as a POSIX shell would, except that on Windows a backslash is a
// character like any other.
func splitCommand(text, system string) ([]string, error) {
	const standIn = "\uffff" // it is not a character, so no path has it
	if system == "windows" {
		text = strings.ReplaceAll(text, `\`, standIn)
	}
	parser := shellwords.NewParser()
	words, err := parser.Parse(text)
	if err != nil {
		return nil, fmt.Errorf("%w; is a quote or a parenthesis left open?", err)
	}
	if parser.Position >= 0 || len(words) == 0 {
		return nil, errors.New("it must be one program with its arguments; there is no shell, " +
			"so put pipes and redirections in a script")
	}
	for i, word := range words {
		words[i] = strings.ReplaceAll(word, standIn, `\`)
	}
	return words, nil
}

// findFiles returns the words with the path of each that names a file in dir. A program without a folder in its
// name is left to the search path.
func findFiles(words []string, dir string) []string {
	found := slices.Clone(words)
	for i, word := range words {
		path := filepath.Join(dir, word)
		if dir == "." || filepath.IsAbs(word) || i == 0 && filepath.Base(word) == word || !isFile(path) {
			continue
		}
		if i == 0 && filepath.Base(path) == path {
			path = "." + string(filepath.Separator) + path
		}
		found[i] = path
	}
	return found
}

// isCode reports whether word i of a command names the user's own program or script. Other files may be
// written by the program, so a change in them says nothing of f.
func isCode(i int, word string) bool {
	scripts := []string{
		".awk", ".bash", ".bat", ".cmd", ".go", ".jar", ".java", ".jl", ".js", ".lua", ".m", ".mjs", ".php",
		".pl", ".ps1", ".py", ".r", ".rb", ".sh", ".tcl", ".ts", ".wls",
	}
	named := i == 0 && filepath.Base(word) != word || slices.Contains(scripts, strings.ToLower(filepath.Ext(word)))
	return named && isFile(word)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
