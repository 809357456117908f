package io.liverecord.internal.capture;

import io.liverecord.internal.Redacted;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Several transactions of one thread that model feeds report as one. Their changes carry the batch's name in the log,
 * and a last entry says that it is over, so every node can tell what to hold back and for how long.
 */
public final class FeedBatch implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(FeedBatch.class.getName());
    private static final ThreadLocal<@Nullable FeedBatch> CURRENT = new ThreadLocal<>();
    private static final String END = "batch:";

    private final Consumer<Note> journal;

    /** Null until a transaction writes a change. */
    private @Nullable String name;

    private FeedBatch(Consumer<Note> journal) {
        this.journal = journal;
    }

    /**
     * Inside another batch, this one is part of that.
     *
     * @param journal writes a note in a transaction of its own
     */
    public static FeedBatch open(Consumer<Note> journal) {
        FeedBatch batch = new FeedBatch(journal);
        if (CURRENT.get() == null) {
            CURRENT.set(batch);
        }
        return batch;
    }

    /** Marks the changes among these notes as part of this thread's batch, if it has one. */
    public static List<Note> tag(List<Note> notes) {
        FeedBatch batch = CURRENT.get();
        return batch == null ? notes : notes.stream().map(batch::claim).toList();
    }

    /** The batch that this change is part of. */
    public static @Nullable String of(Note change) {
        return change.stream();
    }

    /** The batch that this note ends. */
    public static @Nullable String endedBy(Note note) {
        return note.kind() == EntryKind.BROADCAST && note.subject().startsWith(END)
                ? note.subject().substring(END.length())
                : null;
    }

    @Override
    public void close() {
        if (CURRENT.get() != this) {
            return;
        }
        CURRENT.remove();
        if (name == null) {
            return;
        }
        try {
            journal.accept(Note.of(EntryKind.BROADCAST, END + name));
        } catch (RuntimeException failure) {
            // The work is committed, so its caller must not be told that it failed.
            LOG.log(Level.WARNING, "A batch could not be ended; feeds send it when it times out", Redacted.of(failure));
        }
    }

    private Note claim(Note note) {
        if (!note.kind().isChange()) {
            return note;
        }
        if (name == null) {
            name = UUID.randomUUID().toString();
        }
        return new Note(note.kind(), note.subject(), note.key(), name, note.payload());
    }
}
