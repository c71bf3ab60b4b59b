/** Runs an exported plan with pylance. It holds nothing of the dataset, so there is nothing in it to escape. */
export const RUNNER_SCRIPT = `"""Runs a compaction plan exported by Lancelet, and commits it.

    pip install pylance          # and ray, for --ray
    python run_compaction.py DATASET plan.json [--ray [ADDRESS]]

Exits with 2, and changes nothing, if the plan is stale.
"""

import argparse
import json
import sys

import lance
from lance.lance import CompactionPlan
from lance.optimize import Compaction


def state(fragment):
    deletions = fragment.get("deletion_file") or {}
    return [(file["path"], file["fields"]) for file in fragment["files"]], deletions.get("id")


def open_unless_stale(uri, plan):
    dataset = lance.dataset(uri)
    current = {fragment.fragment_id: state(fragment.metadata.to_json()) for fragment in dataset.get_fragments()}
    planned = [fragment for task in plan["tasks"] for fragment in task["fragments"]]
    changed = [fragment["id"] for fragment in planned if current.get(fragment["id"]) != state(fragment)]
    if changed:
        print(f"The plan is stale: fragments {changed[:10]} differ from version {plan['read_version']}. Plan again.", file=sys.stderr)
        sys.exit(2)
    return dataset


def execute(uri, task):
    return task.execute(lance.dataset(uri, version=task.read_version))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("dataset", help="a path or URI that every worker can reach")
    parser.add_argument("plan", help="the exported JSON file")
    parser.add_argument("--ray", nargs="?", const="auto", metavar="ADDRESS", help="run on a Ray cluster; 'local' starts one")
    arguments = parser.parse_args()
    with open(arguments.plan, encoding="utf-8") as file:
        text = file.read()
    plan = json.loads(text)
    tasks = CompactionPlan.from_json(text).tasks
    if not tasks:
        return print("The plan has no tasks.")

    uri = open_unless_stale(arguments.dataset, plan).uri
    if arguments.ray:
        import ray

        ray.init(address=arguments.ray)
        remote = ray.remote(execute)
        results = ray.get([remote.remote(uri, task) for task in tasks])
    else:
        results = [execute(uri, task) for task in tasks]

    options = {"defer_index_remap": plan["options"]["defer_index_remap"]}
    print(Compaction.commit(open_unless_stale(uri, plan), results, options))


if __name__ == "__main__":
    main()
`;
