package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const labFile = "trustwalk-lab.html"

// policy lets the page use what it holds, and forbids every request.
const policy = "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval' data:; worker-src blob:; " +
	"style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'"

// lab writes the page that the server serves, with its style, its scripts and the engine inside it.
func (b builder) lab(ctx context.Context) error {
	engine, err := b.compile(ctx, "js/wasm", "./internal/lab/wasm")
	if err != nil {
		return err
	}
	goroot, err := goCommand(ctx, b.root, nil, "env", "GOROOT")
	if err != nil {
		return err
	}
	// This script must be that of the toolchain which compiled the engine.
	support, err := os.ReadFile(filepath.Join(goroot, "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return err
	}
	page, err := singleFile(os.DirFS(filepath.Join(b.root, "internal", "lab", "web")), engine, support)
	if err != nil {
		return err
	}
	return b.save(labFile, []byte(page))
}

// singleFile puts into index.html all that it refers to, and the two elements that web/engine.js looks for.
func singleFile(web fs.FS, engine, support []byte) (string, error) {
	index, indexErr := fs.ReadFile(web, "index.html")
	style, styleErr := fs.ReadFile(web, "lab.css")
	worker, workerErr := fs.ReadFile(web, "worker.js")
	modules, modulesErr := importMap(web)
	packed, packErr := compress(engine)
	if err := errors.Join(indexErr, styleErr, workerErr, modulesErr, packErr); err != nil {
		return "", err
	}
	page := string(index)
	for _, edit := range []struct{ old, replacement string }{
		{
			old: `<link rel="stylesheet" href="lab.css">`,
			replacement: `<meta http-equiv="Content-Security-Policy" content="` + policy + `">` + "\n" +
				"<style>\n" + string(style) + "</style>",
		},
		{
			old: `<script type="module" src="main.js"></script>`,
			replacement: `<script type="importmap">` + modules + "</script>\n" +
				`<script type="module">import "lab/main.js";</script>`,
		},
		{
			old: "</body>",
			replacement: `<script id="worker" type="text/plain">` + "\n" + string(support) + string(worker) + "</script>\n" +
				`<script id="engine" type="text/plain">` + base64.StdEncoding.EncodeToString(packed) + "</script>\n</body>",
		},
	} {
		if strings.Count(page, edit.old) != 1 {
			return "", fmt.Errorf("index.html must have %s exactly once", edit.old)
		}
		page = strings.Replace(page, edit.old, edit.replacement, 1)
	}
	return page, nil
}

// importMap holds each module as a data address, under a name such as "lab/dom.js". Such an address has no
// folder, so the modules' imports of "./dom.js" are changed to that name.
func importMap(web fs.FS) (string, error) {
	names, err := fs.Glob(web, "*.js")
	if err != nil {
		return "", err
	}
	imports := map[string]string{}
	for _, name := range names {
		source, err := fs.ReadFile(web, name)
		if err != nil {
			return "", err
		}
		source = bytes.ReplaceAll(source, []byte(` from "./`), []byte(` from "lab/`))
		imports["lab/"+name] = "data:text/javascript;base64," + base64.StdEncoding.EncodeToString(source)
	}
	text, err := json.Marshal(map[string]map[string]string{"imports": imports})
	return string(text), err
}

func compress(data []byte) ([]byte, error) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write(data)
	err = errors.Join(err, w.Close())
	return packed.Bytes(), err
}
