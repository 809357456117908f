package io.liverecord.it.extra.data;

import jakarta.data.repository.By;
import jakarta.data.repository.CrudRepository;
import jakarta.data.repository.Delete;
import jakarta.data.repository.Query;
import jakarta.data.repository.Repository;

@Repository
public interface Posters extends CrudRepository<Poster, String> {
    @Query("UPDATE Poster SET title = ?2 WHERE title = ?1")
    int rename(String title, String replacement);

    @Delete
    void withdraw(@By("title") String title);
}
