package org.activestim.workflow.serve;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.activestim.formats.json.Json;
import org.activestim.linalg.Vectors;
import org.activestim.loop.decide.ServedExperiment;
import org.activestim.loop.journal.ServedJournal;
import org.activestim.loop.journal.ServedTally;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.workflow.serve.LoopbackServer.Answer;
import org.jspecify.annotations.Nullable;

/** What each request means. All of one is checked before any of it reaches the journal. */
final class Requests implements LoopbackServer.Service {
    private static final int MOST_GROUPS_AT_ONCE = 1000;
    private static final int MOST_UNREPORTED = 10_000;
    private static final double LONGEST_LIGHT_SECONDS = 30;
    private static final Pattern COUNT = Pattern.compile("count=(\\d{1,4})");
    private static final List<String> GETS = Arrays.asList("", "cells", "next", "status");
    private static final List<String> POSTS = Arrays.asList("frames", "given", "finish");

    private final ServedJournal journal;
    private final ServedExperiment experiment;
    private final LiveState state;
    private final Rois cells;
    private final int wantedTrials;
    private final Supplier<JsonObject> finisher;

    /** Finishing shuts out every change, so that nothing is acknowledged and then missing from the results. */
    private final ReadWriteLock changes = new ReentrantReadWriteLock();

    private volatile boolean finished;
    private @Nullable PixelFrames pixelFrames;

    Requests(
            ServedJournal journal,
            ServedExperiment experiment,
            LiveState state,
            int wantedTrials,
            Supplier<JsonObject> finisher) {
        this.journal = journal;
        this.experiment = experiment;
        this.state = state;
        this.wantedTrials = wantedTrials;
        this.finisher = finisher;
        cells = journal.cells().cells();
    }

    @Override
    public Answer answer(String method, String name, String query, byte[] body) {
        if (!GETS.contains(name) && !POSTS.contains(name)) {
            throw new HttpRefusal(
                    HttpRefusal.NOT_FOUND,
                    "There is no such request. Use cells, next, frames, given, status or finish.");
        }
        String expected = GETS.contains(name) ? "GET" : "POST";
        if (!method.equals(expected)) {
            throw new HttpRefusal(HttpRefusal.WRONG_METHOD, "Send this request with " + expected + ".");
        }
        switch (name) {
            case "":
                return Answer.html(state.page());
            case "cells":
                return Answer.json(cells());
            case "status":
                return Answer.json(state.status());
            case "next":
                return change(() -> next(query));
            case "frames":
                return change(() ->
                        frames(new RequestBody(body, cells.size(), "first", "traces", "neuropil", "count", "pixels")));
            case "given":
                return change(() -> given(new RequestBody(body, cells.size(), "id", "frame", "duration", "skipped")));
            default:
                return finish();
        }
    }

    private JsonObject cells() {
        JsonObject answer = places(IntStream.range(0, cells.size()).toArray());
        answer.addProperty("width", journal.cells().field().widthPixels());
        answer.addProperty("height", journal.cells().field().heightPixels());
        answer.addProperty("planes", PixelFrames.planeCount(cells));
        answer.addProperty("framerate", journal.frameRateHertz());
        return answer;
    }

    private JsonObject next(String query) {
        Matcher asked = COUNT.matcher(query);
        int count = query.isEmpty() ? 1 : asked.matches() ? Integer.parseInt(asked.group(1)) : 0;
        if (count < 1 || count > MOST_GROUPS_AT_ONCE) {
            throw HttpRefusal.bad("Ask for next?count=k, with k from 1 to " + MOST_GROUPS_AT_ONCE + ".");
        }
        ServedTally tally = journal.tally();
        if (tally.unreported + count > MOST_UNREPORTED) {
            throw new HttpRefusal(
                    HttpRefusal.TOO_MANY,
                    tally.unreported + " groups have not been reported. Report each as given or skipped.");
        }
        JsonArray groups = new JsonArray();
        experiment.next(Math.min(count, wantedTrials - tally.trials)).forEach((id, stimulus) -> {
            JsonObject group = places(stimulus.cells().toArray());
            group.addProperty("id", id);
            group.add("drive", Json.array(Vectors.of(stimulus.size(), stimulus::drive)));
            if (state.dose != null) {
                group.addProperty("earliestFrame", state.dose.earliestFrame(stimulus));
            }
            groups.add(group);
        });
        JsonObject answer = new JsonObject();
        answer.add("groups", groups);
        return answer;
    }

    private JsonObject frames(RequestBody body) {
        int first = body.wholeNumber("first");
        if (body.has("pixels") || body.has("count")) {
            return pixels(first, body);
        }
        float[][] rows = body.frames("traces");
        if (body.has("neuropil")) {
            float[][] neuropil = body.frames("neuropil");
            if (neuropil.length != rows.length) {
                throw HttpRefusal.bad("neuropil has " + neuropil.length + " frames and traces has " + rows.length
                        + ". Send the same frames of both.");
            }
            for (int frame = 0; frame < rows.length; frame++) {
                rows[frame] = Arrays.copyOf(rows[frame], 2 * cells.size());
                System.arraycopy(neuropil[frame], 0, rows[frame], cells.size(), cells.size());
            }
        }
        journal.frames(first, rows);
        return new JsonObject();
    }

    private JsonObject pixels(int first, RequestBody body) {
        if (body.has("traces") || body.has("neuropil")) {
            throw HttpRefusal.bad("Send either traces, or count and pixels.");
        }
        PixelFrames.Extracted extracted = pixelFrames().extract(body.base64("pixels"), body.wholeNumber("count"));
        journal.frames(first, extracted.rows);
        state.images(extracted.shifts.size(), extracted.unrecognised);
        JsonObject answer = new JsonObject();
        answer.addProperty("unrecognised", extracted.unrecognised);
        answer.add(
                "shiftX",
                Json.array(extracted.shifts.stream()
                        .mapToDouble(shift -> shift.xPixels)
                        .toArray()));
        answer.add(
                "shiftY",
                Json.array(extracted.shifts.stream()
                        .mapToDouble(shift -> shift.yPixels)
                        .toArray()));
        return answer;
    }

    /** Made at the first need, since cells that come with traces need no pixels. */
    private synchronized PixelFrames pixelFrames() {
        if (pixelFrames == null) {
            pixelFrames = new PixelFrames(journal.cells());
        }
        return pixelFrames;
    }

    private JsonObject given(RequestBody body) {
        int id = body.wholeNumber("id");
        if (body.flag("skipped")) {
            if (body.has("frame") || body.has("duration")) {
                throw HttpRefusal.bad("A skipped group has no frame or duration. Send either skipped or those.");
            }
            journal.skipped(id);
        } else {
            int frame = body.wholeNumber("frame");
            int duration = body.wholeNumber("duration");
            if (duration > LONGEST_LIGHT_SECONDS * journal.frameRateHertz()) {
                throw HttpRefusal.bad("A duration of " + duration + " frames is over " + (int) LONGEST_LIGHT_SECONDS
                        + " seconds. Give it in frames, not milliseconds.");
            }
            journal.given(id, frame, duration);
        }
        journal.sync();
        return new JsonObject();
    }

    private Answer finish() {
        Lock all = changes.writeLock();
        all.lock();
        try {
            requireUnfinished(!finished);
            JsonObject results = finisher.get();
            finished = true;
            return Answer.json(results);
        } finally {
            all.unlock();
        }
    }

    private Answer change(Supplier<JsonObject> request) {
        Lock shared = changes.readLock();
        requireUnfinished(shared.tryLock());
        try {
            requireUnfinished(!finished);
            return Answer.json(request.get());
        } finally {
            shared.unlock();
        }
    }

    private static void requireUnfinished(boolean open) {
        if (!open) {
            throw new HttpRefusal(
                    HttpRefusal.CONFLICT, "The run is finishing, and takes no more. Serve its folder again to go on.");
        }
    }

    private JsonObject places(int[] chosen) {
        JsonArray rois = new JsonArray();
        JsonArray xs = new JsonArray();
        JsonArray ys = new JsonArray();
        JsonArray planes = new JsonArray();
        for (int cell : chosen) {
            Roi roi = cells.get(cell);
            rois.add(roi.number());
            xs.add(roi.hasPosition() ? roi.centreXPixels() : null);
            ys.add(roi.hasPosition() ? roi.centreYPixels() : null);
            planes.add(roi.plane());
        }
        JsonObject places = new JsonObject();
        places.add("rois", rois);
        places.add("x", xs);
        places.add("y", ys);
        places.add("plane", planes);
        return places;
    }
}
