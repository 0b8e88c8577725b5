"""Any of Prumo's frames in OpenSeesPy, with the settings that are fastest there."""

import numpy as np
import openseespy.opensees as ops


def define(frame, transformation, masses=None):
    """Node and element tags are Prumo's numbers plus one. Returns the tag of each rigid floor's master."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, (point, fixed) in enumerate(zip(frame.nodes.tolist(), frame.fixed, strict=True), 1):
        ops.node(tag, *point)
        if fixed.any():
            ops.fix(tag, *map(int, fixed))
        if masses is not None and masses[tag - 1].any():
            ops.mass(tag, *masses[tag - 1].tolist())
    rigidities = frame.rigidities
    properties = [
        frame.per_member(each) for each in (rigidities.axial, rigidities.torsional, rigidities.major, rigidities.minor)
    ]
    for tag, (ends, axes, (EA, GJ, EIy, EIz)) in enumerate(
        zip((frame.ends + 1).tolist(), frame.axes, np.transpose(properties).tolist(), strict=True), 1
    ):
        ops.geomTransf(transformation, tag, *axes[2].tolist())
        ops.element("elasticBeamColumn", tag, *ends, EA, 1.0, 1.0, GJ, EIy, EIz, tag)
    masters = []
    for floor in np.unique(frame.floors[frame.floors >= 0]) if frame.floors is not None else ():
        nodes, master = np.flatnonzero(frame.floors == floor), len(frame.nodes) + len(masters) + 1
        ops.node(master, *frame.nodes[nodes].mean(axis=0).tolist())
        ops.fix(master, 0, 0, 1, 1, 1, 0)
        ops.rigidDiaphragm(3, master, *(nodes + 1).tolist())
        masters.append(master)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("Mumps", "-matrixType", 1)
    ops.integrator("LoadControl", 1.0)
    return masters


def solve(frame, nodal, uniform, factors, algorithm=("Linear", "-factorOnce"), points=()):
    """`nodal` is (actions, n, 6), `uniform` (actions, m, 3) in local axes, and `factors` (actions, cases).

    A point load is its action, its member, its place as a part of the length, and its local components.
    Each case is one step of pseudo-time, so that the model never changes and a factorisation can be kept.
    Returns displacements and end forces.
    """
    for tag, (on_nodes, on_members, by_case) in enumerate(zip(nodal, uniform, factors, strict=True), 1):
        ops.timeSeries("Path", tag, "-dt", 1.0, "-values", 0.0, *map(float, by_case), 0.0)
        ops.pattern("Plain", tag, tag)
        for node in np.flatnonzero(on_nodes.any(axis=1)).tolist():
            ops.load(node + 1, *on_nodes[node].tolist())
        for _, member, place, (along, minor, major) in (point for point in points if point[0] == tag - 1):
            ops.eleLoad("-ele", member + 1, "-type", "-beamPoint", minor, major, place, along)
        sizes, group = np.unique(on_members, axis=0, return_inverse=True)
        for index, (along, minor, major) in enumerate(sizes.tolist()):
            if along or minor or major:
                members = (np.flatnonzero(group == index) + 1).tolist()
                ops.eleLoad("-ele", *members, "-type", "-beamUniform", minor, major, along)
    ops.test("NormDispIncr", 1e-5, 100)
    ops.algorithm(*algorithm)
    ops.analysis("Static")
    displacements, forces = [], []
    for _ in factors.T:
        if ops.analyze(1):
            raise RuntimeError("OpenSees did not converge")
        displacements.append([ops.nodeDisp(tag) for tag in range(1, len(frame.nodes) + 1)])
        forces.append([ops.eleResponse(tag, "localForce") for tag in range(1, len(frame.ends) + 1)])
    return np.array(displacements), np.array(forces)


def periods(count):
    ops.algorithm("Linear")
    ops.analysis("Static")
    return 2 * np.pi / np.sqrt(ops.eigen(count))
