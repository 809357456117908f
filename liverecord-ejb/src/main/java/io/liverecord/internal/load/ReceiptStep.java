package io.liverecord.internal.load;

import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.log.LogEntry;
import io.liverecord.internal.sync.Op;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Tells a resuming client which of its writes committed while it was away, so that it does not show them twice. */
record ReceiptStep(String client, long position, long afterId) implements LoadStep {
    private static final int PAGE_SIZE = 2_000;

    private record Question(long position, long afterId) {}

    private record Receipts(Map<String, List<LogEntry>> byClient, long lastId) {}

    @Override
    public Object topic() {
        return new Question(position, afterId);
    }

    @Override
    public List<LoadStep> run(LoadProgress progress, SharedSnapshot snapshot) {
        Receipts receipts = snapshot.shared(topic(), Receipts.class, () -> {
            List<LogEntry> entries = snapshot.view
                    .snapshot()
                    .entriesAfter(position, Set.of(EntryKind.RECEIPT), null, afterId, PAGE_SIZE);
            return new Receipts(
                    entries.stream()
                            .collect(Collectors.groupingBy(entry -> entry.note().subject())),
                    entries.size() < PAGE_SIZE ? 0 : entries.get(PAGE_SIZE - 1).id());
        });
        for (LogEntry receipt : receipts.byClient.getOrDefault(client, List.of())) {
            Op wrote = LoggedKeys.wrote(receipt, progress.audience, progress.context.models());
            if (wrote != null) {
                progress.staging.addOther(wrote);
            }
        }
        return receipts.lastId == 0 ? List.of() : List.of(new ReceiptStep(client, position, receipts.lastId));
    }
}
