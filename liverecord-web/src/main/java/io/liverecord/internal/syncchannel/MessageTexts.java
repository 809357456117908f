package io.liverecord.internal.syncchannel;

import io.liverecord.internal.sync.Op;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;

/** Turns operations into JSON. Clients that follow the same records get equal commits in a row, and share one text. */
final class MessageTexts {
    /** A joined text cannot be cut into frames, so it stays well below the size of one. */
    private static final int LONGEST_JOINED = 64 * 1024;

    private record Encoded(List<Op> ops, List<String> items, boolean isShared) {}

    /** Weak, so that a quiet node does not keep its last large message. */
    private volatile WeakReference<Encoded> last = new WeakReference<>(null);

    List<String> of(List<Op> ops) {
        if (!(ops.get(ops.size() - 1) instanceof Op.Commit)) {
            return encode(ops);
        }
        Encoded known = last.get();
        if (known == null || !known.ops.equals(ops)) {
            return remember(new Encoded(ops, encode(ops), false));
        }
        return known.isShared ? known.items : remember(new Encoded(ops, joined(known.items), true));
    }

    private List<String> remember(Encoded encoded) {
        last = new WeakReference<>(encoded);
        return encoded.items;
    }

    private static List<String> encode(List<Op> ops) {
        String[] items = new String[ops.size()];
        Arrays.setAll(items, i -> ops.get(i).json());
        return Arrays.asList(items);
    }

    private static List<String> joined(List<String> items) {
        long length = items.stream().mapToLong(String::length).sum();
        return length > LONGEST_JOINED ? items : List.of(String.join(",", items));
    }
}
