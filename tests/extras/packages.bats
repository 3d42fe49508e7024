# The Debian package and a new clone, which `make test-packages` builds.
load ../helpers
load ../installed

@test "the Debian package runs the main pipeline, and claims no common word" {
    run_make deb
    dpkg-deb -f "$BUILD"/rayflow_*.deb Depends | grep libzstd
    dpkg-deb -x "$BUILD"/rayflow_*.deb root
    silent find root/usr/bin root/usr/share/man root/usr/share/bash-completion -regex '.*/\(train\|validate\)[.1gz]*'
    PATH=$PWD/root/usr/bin:/usr/bin:/bin main_pipeline
    root/usr/libexec/rayflow/train --version
    grep -F /usr/libexec/rayflow root/usr/share/rayflow/pipelines/cluster/shard.sh
}

@test "a clone builds without CUDA, draws the demo, and gives a source archive" {
    git -C "$ROOT" rev-parse HEAD || skip "this is not a git checkout"
    git clone -q "file://$ROOT" clone
    make -C clone demo dist CUDA=0 CFLAGS=-O0 GRID=10
    [ -s clone/coverage.png ]
    silent git -C clone status --short
    tar -tzf clone/build/rayflow-*.tar.gz | grep lib/learning/nn/models/guided.rfm
    PATH=$PWD/clone/build/bin:/usr/bin:/bin main_pipeline
    refuses 1 "built without CUDA" clone/build/bin/validate --device cuda /dev/null
}
