// A short closed-loop experiment on the virtual rig. Leave out neurons and count for a full one.
// Writes: rehearsal/run.journal, rehearsal/truth.npy, rehearsal/report.html
folder = getArgument();
if (folder == "") folder = getDirectory("Choose the experiment folder");

run("ActiveStim Rehearse...", "neurons=16 count=40 out=[" + folder + "rehearsal] overwrite");
