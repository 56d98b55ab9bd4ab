#!/usr/bin/env bash
set -e
# The base image's own Node is too old, so it serves only to fetch a newer one.
apt-get install -y npm
npm install --global n
n 22
hash -r
npm install --global --include=optional /autograder/source/xinuwin-*.tgz
