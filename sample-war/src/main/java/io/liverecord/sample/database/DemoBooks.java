package io.liverecord.sample.database;

import io.liverecord.sample.shop.Book;
import io.liverecord.sample.shop.Review;
import io.liverecord.sample.shop.User;
import jakarta.persistence.EntityManager;
import java.math.BigDecimal;
import java.util.List;

/** Something to look at on the first visit. */
final class DemoBooks {
    /** Title, author, price, stock, whether it is listed, and then a rating and a text for each review. */
    private static final String ROWS = """
            Walden|Henry David Thoreau|8.50|3|listed
            The Odyssey|Homer|14.00|9|listed|5|The long way home.
            Middlemarch|George Eliot|13.25|2|listed|5|A whole town, understood.
            Dracula|Bram Stoker|9.00|0|listed|4|Read it with the window shut.
            Jane Eyre|Charlotte Brontë|10.50|6|listed
            Don Quixote|Miguel de Cervantes|16.75|4|listed|4|Still funny.
            Moby-Dick|Herman Melville|12.90|5|listed|4|More about whales than I asked for.|5|Worth every chapter.
            The Time Machine|H. G. Wells|7.40|11|listed|4|Over in an evening.
            The Wind in the Willows|Kenneth Grahame|11.00|8|unlisted
            Pride and Prejudice|Jane Austen|9.95|12|listed|5|Sharper on every reading.
            Frankenstein|Mary Shelley|8.99|7|listed|5|I sided with the creature.|4|Cold, in the best way.
            """;

    private DemoBooks() {}

    static void add(EntityManager entities, List<User> users) {
        List<String> rows = ROWS.lines().toList();
        for (int row = 0; row < rows.size(); row++) {
            String[] cells = rows.get(row).split("\\|", -1);
            Book book = new Book();
            book.setTitle(cells[0]);
            book.setAuthor(cells[1]);
            book.setPrice(new BigDecimal(cells[2]));
            book.setStock(Integer.parseInt(cells[3]));
            book.setEnabled(cells[4].equals("listed"));
            book.setReferenceId("SUP-" + (4100 + 37 * row));
            book.setUser(users.get(row % 4 == 3 ? 1 : 0));
            entities.persist(book);
            for (int cell = 5; cell < cells.length; cell += 2) {
                Review review = new Review();
                review.setBook(book);
                review.setRating(Integer.valueOf(cells[cell]));
                review.setBody(cells[cell + 1]);
                entities.persist(review);
            }
            entities.flush();
        }
    }
}
