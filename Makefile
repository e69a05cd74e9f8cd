VERSION  ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
LDFLAGS  := -X schedlab/internal/provenance.version=$(VERSION)
EXE      := $(shell go env GOEXE)
BINARY   := bin/schedlab$(EXE)
RELEASE  := schedlab-$(VERSION)-$(shell go env GOOS)-$(shell go env GOARCH)
LINT     := bin/golangci-lint-v2.15.0
FUZZTIME ?= 20s

.PHONY: build install dist reproduce test test-race test-slurm fuzz bench lint linter gate baseline tidy clean

build:
	go build -ldflags '$(LDFLAGS)' -o $(BINARY) ./cmd/schedlab

install:
	go install -ldflags '$(LDFLAGS)' ./cmd/schedlab

dist:
	rm -rf dist/$(RELEASE)
	go build -ldflags '-s -w $(LDFLAGS)' -o dist/$(RELEASE)/schedlab$(EXE) ./cmd/schedlab
	tar -cf - --exclude=node_modules --exclude='*.db*' README.md LICENSE docs experiments examples/python examples/cpsat | tar -xf - -C dist/$(RELEASE)
	go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/schedlab | sort -u | \
		while read -r module dir; do echo "==== $$module"; cat "$$dir"/LICEN[CS]E* "$$dir"/COPYING* 2>/dev/null; echo; done >dist/$(RELEASE)/THIRD-PARTY-LICENSES
	tar -czf dist/$(RELEASE).tar.gz -C dist $(RELEASE)
	rm -rf dist/$(RELEASE)

reproduce: build
	$(BINARY) reproduce $(ARGS)

test:
	go test ./...

# These packages hold all the concurrency, and bench runs every solver in parallel.
test-race:
	go test -race -short ./internal/bench ./internal/results ./internal/tuning

# Needs Linux, root, and Debian's slurmctld, slurmd, slurm-client, munge, iproute2 and sqlite3.
test-slurm: build
	scripts/test-slurm.sh $(BINARY)

fuzz:
	set -e; for package in $$(go list ./...); do \
		for target in $$(go test -list '^Fuzz' $$package | grep '^Fuzz' || true); do \
			go test -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) $$package; \
		done; \
	done

bench:
	go test -p 1 -run '^$$' -bench . -timeout 0 ./...

lint: $(LINT)
	go build ./...
	go vet ./...
	$(LINT) run ./...
	cd examples/go && go vet ./... && ../../$(LINT) run ./...

linter: $(LINT)

$(LINT):
	GOBIN='$(CURDIR)/bin' go install -ldflags='-s -w' github.com/golangci/golangci-lint/v2/cmd/$(subst -v,@v,$(notdir $@))
	mv bin/golangci-lint $@

gate: build
	$(BINARY) check experiments/ci/gate.toml --baseline experiments/ci/baseline.txt

baseline: build
	$(BINARY) check experiments/ci/gate.toml --baseline experiments/ci/baseline.txt --update

tidy:
	go mod tidy
	cd examples/go && go mod tidy

clean:
	rm -rf bin dist
