import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('factors', '0001_initial'),
        ('offsets', '0001_initial'),
    ]

    operations = [
        migrations.CreateModel(
            name='Move',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('sums_before', models.JSONField()),
                ('sums_after', models.JSONField()),
                ('created_at', models.DateTimeField(auto_now_add=True)),
                ('inventory', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='moves', to='offsets.inventory')),
                ('revision_after', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='factors.revision', to_field='name')),
                ('revision_before', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='factors.revision', to_field='name')),
            ],
            options={
                'ordering': ['-pk'],
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='MovedEntry',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('sector', models.CharField(max_length=30)),
                ('answers', models.JSONField()),
                ('sums_before', models.JSONField()),
                ('sums_after', models.JSONField()),
                ('entry', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='offsets.entry')),
                ('move', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='entries', to='updates.move')),
            ],
            options={
                'verbose_name_plural': 'moved entries',
                'ordering': ['pk'],
                'default_permissions': (),
            },
        ),
    ]
