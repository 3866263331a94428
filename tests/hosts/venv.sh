# Sourced from the top of the repository: puts the Python tools of the tests on PATH.
venv=$PWD/target/venv
if ! cmp -s tests/hosts/requirements.txt "$venv/requirements.txt"; then
    python3 -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet --no-compile --requirement tests/hosts/requirements.txt
    cp tests/hosts/requirements.txt "$venv"
fi
export PATH=$venv/bin:$PATH
