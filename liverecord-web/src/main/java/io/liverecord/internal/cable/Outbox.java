package io.liverecord.internal.cable;

import io.liverecord.internal.Text;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What waits to be sent to one client, as strings that it shares with other clients. Not thread-safe. */
final class Outbox {
    static final int FRAME_SIZE = 256 * 1024;

    /** A browser sees only whole frames, and gives up a line that is silent for 6 s. This takes 0.5 s at 1 Mbit/s. */
    static final int PART_SIZE = 64 * 1024;

    /** What an entry weighs by itself, so that a flood of tiny ones is bounded too. */
    private static final int ENTRY_SIZE = 48;

    /** A frame that is taken from the queue. Its text is joined outside the lock that senders wait for. */
    interface Frame {
        String text();

        /** The text in pieces, without a copy of its one large value. */
        default List<String> parts() {
            return List.of(text());
        }
    }

    private sealed interface Entry permits Single, Items {}

    private record Single(@Nullable String identifier, String json) implements Entry, Frame {
        @Override
        public String text() {
            return identifier == null ? json : Frames.message(identifier, json);
        }

        @Override
        public List<String> parts() {
            return identifier == null ? List.of(json) : List.of(Frames.messageStart(identifier), json, "}");
        }
    }

    private record Items(String identifier, List<String> items) implements Entry {}

    private record Packed(String identifier, List<List<String>> runs, int length) implements Frame {
        @Override
        public String text() {
            String start = Frames.messageStart(identifier);
            StringBuilder text = new StringBuilder(start.length() + length + 2).append(start);
            char separator = '[';
            for (List<String> run : runs) {
                for (String item : run) {
                    text.append(separator).append(item);
                    separator = ',';
                }
            }
            return text.append("]}").toString();
        }

        @Override
        public List<String> parts() {
            String first = runs.get(0).get(0);
            return first.length() + 1 == length
                    ? List.of(Frames.messageStart(identifier) + "[", first, "]}")
                    : List.of(text());
        }
    }

    private record Part(String identifier, String item, int from, int to) implements Frame {
        @Override
        public String text() {
            StringBuilder text = new StringBuilder(Frames.messageStart(identifier)).append("[[\"part\",");
            Text.appendJson(text, item.substring(from, to));
            return text.append(to == item.length() ? ",true]]}" : "]]}").toString();
        }
    }

    private ArrayDeque<Entry> entries = new ArrayDeque<>(2);

    /** The identifier whose reader can put an item together from parts. */
    private @Nullable String takesParts;

    /** The next part of the item that is on its way. Like a frame in flight, that item no longer counts as waiting. */
    private @Nullable Part nextPart;

    private int mostEntries;
    private int itemsTaken;
    private long size;

    static long lengthOf(List<String> items) {
        long length = 0;
        for (String item : items) {
            length += item.length() + 1;
        }
        return length;
    }

    /** @param identifier null if the JSON is a whole frame */
    void add(@Nullable String identifier, String json) {
        add(new Single(identifier, json), json.length());
    }

    void addItems(String identifier, List<String> items, long length) {
        add(new Items(identifier, items), length);
    }

    void allowParts(String identifier) {
        takesParts = identifier;
    }

    boolean isAmidParts() {
        return nextPart != null;
    }

    long size() {
        return size;
    }

    boolean isEmpty() {
        return entries.isEmpty() && nextPart == null;
    }

    void clear() {
        entries = new ArrayDeque<>(2);
        mostEntries = 0;
        itemsTaken = 0;
        size = 0;
        nextPart = null;
    }

    /** Whether the next frame is one value that is larger than a frame should be. */
    boolean isNextLarge() {
        Entry next = entries.peekFirst();
        if (nextPart != null
                || (next instanceof Items items && items.identifier().equals(takesParts))) {
            return false;
        }
        return (next instanceof Items list && list.items().get(itemsTaken).length() > FRAME_SIZE)
                || (next instanceof Single single && single.json().length() > FRAME_SIZE);
    }

    /** The next frame of a queue that is not empty. */
    Frame take() {
        if (nextPart != null) {
            return advance(nextPart);
        }
        if (entries.getFirst() instanceof Items first) {
            if (!first.identifier().equals(takesParts)) {
                return pack(first.identifier(), FRAME_SIZE);
            }
            String item = first.items().get(itemsTaken);
            Frame packed = pack(first.identifier(), PART_SIZE);
            // A longer item is alone in its frame, so taking that frame has taken just the item.
            return item.length() > PART_SIZE ? advance(partOf(first.identifier(), item, 0)) : packed;
        }
        Single single = (Single) entries.getFirst();
        size -= single.json().length();
        removeFirst();
        return single;
    }

    private Part advance(Part part) {
        nextPart = part.to == part.item.length() ? null : partOf(part.identifier, part.item, part.to);
        return part;
    }

    private static Part partOf(String identifier, String item, int from) {
        int to = Math.min(from + PART_SIZE, item.length());
        boolean splitsPair = to < item.length() && Character.isLowSurrogate(item.charAt(to));
        return new Part(identifier, item, from, splitsPair ? to - 1 : to);
    }

    private Frame pack(String identifier, int frameSize) {
        List<List<String>> runs = new ArrayList<>();
        int length = 0;
        while (entries.peekFirst() instanceof Items next && next.identifier().equals(identifier)) {
            List<String> items = next.items();
            int end = itemsTaken;
            while (end < items.size() && (length == 0 || length + items.get(end).length() < frameSize)) {
                length += items.get(end++).length() + 1;
            }
            runs.add(itemsTaken == 0 && end == items.size() ? items : items.subList(itemsTaken, end));
            if (end < items.size()) {
                itemsTaken = end;
                break;
            }
            removeFirst();
        }
        size -= length;
        return new Packed(identifier, runs, length);
    }

    private void add(Entry entry, long length) {
        entries.add(entry);
        mostEntries = Math.max(mostEntries, entries.size());
        size += length + ENTRY_SIZE;
    }

    private void removeFirst() {
        entries.removeFirst();
        itemsTaken = 0;
        size -= ENTRY_SIZE;
        if (entries.isEmpty() && mostEntries > 64) {
            // A deque never shrinks, and an idle client should not keep the array of its busiest moment.
            entries = new ArrayDeque<>(2);
            mostEntries = 0;
        }
    }
}
