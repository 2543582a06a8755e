package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/trustwalk/trustwalk/study"
)

const usualTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64"

// companions are the files and folders that go into each archive beside the program.
var companions = []string{"README.md", "CITATION.cff", "docs", "experiments", "notebooks"}

// stamp is the time of every entry, so that the same sources and toolchain give the same checksums.
var stamp = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

// entry is a file in an archive.
type entry struct {
	name    string
	mode    fs.FileMode
	content []byte
}

// archives writes an archive for each target, and SHA256SUMS for those.
func (b builder) archives(ctx context.Context, targets []string) error {
	known, err := goCommand(ctx, b.root, nil, "tool", "dist", "list")
	if err != nil {
		return err
	}
	for _, target := range targets {
		if !slices.Contains(strings.Fields(known), target) {
			return fmt.Errorf("%q is no target; name one such as linux/amd64, from \"go tool dist list\"", target)
		}
	}
	manual, err := readCompanions(os.DirFS(b.root))
	if err != nil {
		return err
	}
	var sums []byte
	for _, target := range targets {
		program, err := b.compile(ctx, target, "./cmd/trustwalk")
		if err != nil {
			return err
		}
		name, archive, err := pack(target, program, manual)
		if err != nil {
			return err
		}
		if err := b.save(name, archive); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	return b.save("SHA256SUMS", sums)
}

// readCompanions leaves out hidden files and Python's caches.
func readCompanions(root fs.FS) ([]entry, error) {
	var entries []entry
	visit := func(name string, d fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		unwanted := strings.HasPrefix(d.Name(), ".") || d.Name() == "__pycache__"
		if unwanted && d.IsDir() {
			return fs.SkipDir
		}
		if unwanted || d.IsDir() {
			return nil
		}
		content, err := fs.ReadFile(root, name)
		entries = append(entries, entry{name: name, mode: 0o644, content: content})
		return err
	}
	for _, name := range companions {
		if err := fs.WalkDir(root, name, visit); err != nil {
			return nil, err
		}
	}
	return entries, nil
}

// pack returns the archive for a target, which unpacks into one folder: a zip for Windows, and else a tar.gz.
func pack(target string, program []byte, manual []entry) (name string, archive []byte, err error) {
	folder := "trustwalk-" + study.Version + "-" + strings.ReplaceAll(target, "/", "-")
	binary := entry{name: "trustwalk", mode: 0o755, content: program}
	if strings.HasPrefix(target, "windows/") {
		binary.name += ".exe"
		archive, err = zipOf(folder, append([]entry{binary}, manual...))
		return folder + ".zip", archive, err
	}
	archive, err = tarOf(folder, append([]entry{binary}, manual...))
	return folder + ".tar.gz", archive, err
}

func zipOf(folder string, entries []entry) ([]byte, error) {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for _, e := range entries {
		header := &zip.FileHeader{Name: path.Join(folder, e.name), Method: zip.Deflate, Modified: stamp}
		header.SetMode(e.mode)
		file, err := w.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := file.Write(e.content); err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return archive.Bytes(), err
}

func tarOf(folder string, entries []entry) ([]byte, error) {
	var archive bytes.Buffer
	w := tar.NewWriter(&archive)
	for _, e := range entries {
		header := &tar.Header{Name: path.Join(folder, e.name), Mode: int64(e.mode), Size: int64(len(e.content)), ModTime: stamp}
		if err := w.WriteHeader(header); err != nil {
			return nil, err
		}
		if _, err := w.Write(e.content); err != nil {
			return nil, err
		}
	}
	if err := w.Close(); err != nil {
		return nil, err
	}
	return compress(archive.Bytes())
}
